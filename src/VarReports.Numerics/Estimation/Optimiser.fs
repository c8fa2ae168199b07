namespace VarReports.Numerics

open System

type internal Status =
    /// No step is predicted to gain more than the tolerance, or none does.
    | Converged = 0
    | Infeasible = 1
    | OutOfSteps = 2
    | Searching = 3

/// A search's state, which carries over from one window to the next.
[<Sealed>]
type internal Search(start: float[]) =
    /// The best point so far.
    member val Point: float[] = Array.copy start

    /// An approximation of minus the Hessian, row-major.
    member val Curvature: float[] = Array.zeroCreate (start.Length * start.Length)

    member val Value: float = -infinity with get, set

    /// How far the last climb rose.
    member val Gain: float = 0.0 with get, set

    /// How uneven the kinks have lately made the ground, in log-likelihood.
    member val Roughness: float = 0.0 with get, set

    /// How the other coordinates have lately followed the first from kink to kink.
    member val Tangent: float[] = Array.zeroCreate start.Length

    member val Status: Status = Status.Searching with get, set

    /// BFGS updates since the curvature was last measured; negative when it never was.
    member val Updates: int = -1 with get, set

/// BFGS with real bounds. The curvature is measured from differences of the exact gradient whenever it is in doubt.
[<Sealed>]
type internal Optimiser(objective: IObjective, effort: Effort) =
    let coordinates = objective.Coordinates
    let size = coordinates.Length
    let boxStep = BoxStep coordinates
    let gradient = Array.zeroCreate<float> size
    let target = Array.zeroCreate<float> size
    let trial = Array.zeroCreate<float> size
    let trialGradient = Array.zeroCreate<float> size
    let bent = Array.zeroCreate<float> size
    let change = Array.zeroCreate<float> size

    let evaluate (point: float[]) (slopes: float[]) =
        effort.Spend()
        let value = objective.Evaluate(point, slopes)
        let mutable check = value

        for slope in slopes do
            check <- check + slope

        if Double.IsFinite check then value else -infinity

    /// Symmetrises, decouples the coordinates that sit on a bound, and inflates the diagonal until all is definite.
    let makeDefinite (search: Search) =
        let curvature = search.Curvature
        let pressed = boxStep.Pressed(search.Point, gradient)

        for i in 0 .. size - 1 do
            curvature[i * size + i] <- max 1e-3 (abs curvature[i * size + i])

            for j in 0 .. i - 1 do
                let mean = 0.5 * (curvature[i * size + j] + curvature[j * size + i])
                curvature[i * size + j] <- if pressed[i] || pressed[j] then 0.0 else mean
                curvature[j * size + i] <- curvature[i * size + j]

        let mutable inflation = 1e-6
        let mutable definite = boxStep.IsDefinite curvature

        while not definite && inflation < 1e12 do
            definite <- boxStep.IsDefinite curvature

            for i in 0 .. size - 1 do
                curvature[i * size + i] <- curvature[i * size + i] * (1.0 + inflation)

            inflation <- inflation * 2.0

    let measure (search: Search) =
        for i in 0 .. size - 1 do
            let coordinate = coordinates[i]

            // Uphill where there is room, so that negated returns take the mirrored path.
            let uphill = Math.CopySign(1.0, gradient[i])
            let blocked = Coordinate.binds coordinate (search.Point[i] + uphill * coordinate.Step)
            let inward = if blocked then -uphill else uphill
            Array.Copy(search.Point, trial, size)
            trial[i] <- trial[i] + inward * coordinate.Step
            let feasible = Double.IsFinite(evaluate trial trialGradient)

            for j in 0 .. size - 1 do
                search.Curvature[i * size + j] <-
                    if feasible then (gradient[j] - trialGradient[j]) * inward / coordinate.Step
                    elif i = j then 1e6
                    else 0.0

        makeDefinite search
        search.Updates <- 0

    /// The BFGS update, with Powell's damping where the step met too little curvature.
    let update (search: Search) =
        let curvature = search.Curvature
        let mutable expected = 0.0
        let mutable found = 0.0

        for i in 0 .. size - 1 do
            bent[i] <- 0.0

            for j in 0 .. size - 1 do
                bent[i] <- bent[i] + curvature[i * size + j] * (trial[j] - search.Point[j])

            change[i] <- gradient[i] - trialGradient[i]
            expected <- expected + bent[i] * (trial[i] - search.Point[i])
            found <- found + change[i] * (trial[i] - search.Point[i])

        if found < 0.2 * expected then
            let weight = 0.8 * expected / (expected - found)
            found <- 0.2 * expected

            for i in 0 .. size - 1 do
                change[i] <- weight * change[i] + (1.0 - weight) * bent[i]

        if expected > 0.0 then
            for i in 0 .. size - 1 do
                for j in 0 .. size - 1 do
                    let index = i * size + j
                    curvature[index] <- curvature[index] + change[i] * change[j] / found - bent[i] * bent[j] / expected

        search.Updates <- search.Updates + 1

    /// Backtracks from the target until the value rises enough, and moves there; false when it never does.
    let climb (search: Search) (tolerance: float) =
        let mutable slope = 0.0

        for i in 0 .. size - 1 do
            slope <- slope + gradient[i] * (target[i] - search.Point[i])

        let mutable length = 1.0
        let mutable accepted = false

        while not accepted && length * slope > 0.01 * tolerance && length > 1e-14 do
            for i in 0 .. size - 1 do
                trial[i] <- target[i] + (1.0 - length) * (search.Point[i] - target[i])

            let value = evaluate trial trialGradient
            let rise = value - search.Value

            if rise >= 1e-4 * length * slope then
                accepted <- true
                update search
                search.Value <- value
                search.Gain <- search.Gain + rise
                Array.Copy(trial, search.Point, size)
                Array.Copy(trialGradient, gradient, size)
            else
                length <- length * Math.Clamp(0.5 * length * slope / (length * slope - rise), 0.1, 0.5)

        accepted

    member _.Coordinates: Coordinate[] = coordinates

    /// Holds a coordinate where it is, until Release.
    member _.Pin(coordinate: int) : unit = boxStep.Pinned[coordinate] <- true

    member _.Release() : unit = Array.Clear boxStep.Pinned

    /// By the quadratic model about a peak: the best point with one coordinate at `value`, and how much lower it is.
    member _.Profile(peak: Search, coordinate: int, value: float) : float[] * float =
        let distance = value - peak.Point[coordinate]
        Array.Clear gradient
        gradient[coordinate] <- Math.CopySign(1e-3, distance)
        boxStep.Solve(peak.Point, gradient, peak.Curvature, target) |> ignore
        let stretch = distance / (target[coordinate] - peak.Point[coordinate])

        let point =
            peak.Point
            |> Array.mapi (fun i x ->
                Math.Clamp(x + stretch * (target[i] - x), coordinates[i].Lower, coordinates[i].Upper))

        point[coordinate] <- value
        point, 0.5 * stretch * gradient[coordinate] * distance

    /// Moves `point` to the best of the quadratic model there, and again while that promises much. Returns the value
    /// that is predicted there, and the slope by the first coordinate. Most probes take one evaluation.
    member _.Probe(point: float[], curvature: float[]) : struct (float * float) =
        let mutable found = struct (-infinity, 0.0)
        let mutable rounds = 4

        while rounds > 0 do
            let value = evaluate point gradient
            let gain = boxStep.Solve(point, gradient, curvature, target)
            let isNear = gain < 0.004
            found <- struct ((if isNear then value + gain else value), gradient[0])
            rounds <- if isNear || not (Double.IsFinite(value + gain)) then 0 else rounds - 1

            if isNear || rounds > 0 then
                Array.Copy(target, point, size)

        found

    /// Climbs from the search's point until less than `tolerance` is left to gain. Convergence is believed only on a
    /// curvature that was measured at most `trusted` updates ago.
    member _.Maximise(search: Search, tolerance: float, trusted: int) : unit =
        search.Value <- evaluate search.Point gradient
        search.Status <- if Double.IsFinite search.Value then Status.Searching else Status.Infeasible
        search.Gain <- 0.0
        let mutable valueWhenMeasured = -infinity
        let mutable steps = 0

        while search.Status = Status.Searching do
            steps <- steps + 1

            let gain =
                if search.Updates < 0 then nan else boxStep.Solve(search.Point, gradient, search.Curvature, target)

            if gain < tolerance && search.Updates <= trusted then
                search.Status <- Status.Converged
            elif steps > 1000 then
                search.Status <- Status.OutOfSteps
            elif not (gain >= tolerance && steps % 40 <> 0 && climb search tolerance) then
                // On a kink the gradient never vanishes: there, a fresh curvature that gains nothing is the proof.
                if search.Value - valueWhenMeasured < tolerance then
                    search.Status <- Status.Converged
                else
                    valueWhenMeasured <- search.Value
                    measure search
