namespace VarReports.Numerics

open System

/// Maximises the quadratic model g′d − ½d′Bd over the steps d that stay in a box, by an active-set method.
/// B is row-major.
[<Sealed>]
type internal BoxStep(coordinates: Coordinate[]) =
    let size = coordinates.Length
    let factor = Array.zeroCreate<float> (size * size)
    let held = Array.zeroCreate<bool> size
    let free = Array.zeroCreate<int> size
    let slope = Array.zeroCreate<float> size
    let direction = Array.zeroCreate<float> size
    let mutable freeCount = 0
    let pinned = Array.zeroCreate<bool> size

    /// The Cholesky factor of B's free rows and columns; false when they are not positive definite.
    let factorise (curvature: float[]) =
        freeCount <- 0

        for i in 0 .. size - 1 do
            if not held[i] then
                free[freeCount] <- i
                freeCount <- freeCount + 1

        let mutable definite = true

        for row in 0 .. freeCount - 1 do
            for column in 0..row do
                let entry = curvature[free[row] * size + free[column]]
                let mutable rest = entry

                for k in 0 .. column - 1 do
                    rest <- rest - factor[row * size + k] * factor[column * size + k]

                if column < row then
                    factor[row * size + column] <- rest / factor[column * size + column]
                else
                    definite <- definite && rest > 1e-13 * abs entry
                    factor[row * size + row] <- sqrt rest

        definite

    let solveForDirection () =
        for row in 0 .. freeCount - 1 do
            let mutable rest = slope[free[row]]

            for k in 0 .. row - 1 do
                rest <- rest - factor[row * size + k] * direction[k]

            direction[row] <- rest / factor[row * size + row]

        for row in freeCount - 1 .. -1 .. 0 do
            let mutable rest = direction[row]

            for k in row + 1 .. freeCount - 1 do
                rest <- rest - factor[k * size + row] * direction[k]

            direction[row] <- rest / factor[row * size + row]

    /// Moves along the direction until a bound is in the way, which is then held; false when none is.
    let advance (target: float[]) =
        let mutable length = 1.0
        let mutable blocking = -1
        let mutable blockedAt = 0.0

        for k in 0 .. freeCount - 1 do
            let i = free[k]
            let bound = if direction[k] > 0.0 then coordinates[i].Upper else coordinates[i].Lower

            if direction[k] <> 0.0 && (bound - target[i]) / direction[k] < length then
                length <- (bound - target[i]) / direction[k]
                blocking <- i
                blockedAt <- bound

        for k in 0 .. freeCount - 1 do
            let i = free[k]
            target[i] <- Math.Clamp(target[i] + length * direction[k], coordinates[i].Lower, coordinates[i].Upper)

        if blocking >= 0 then
            held[blocking] <- true
            target[blocking] <- blockedAt

        blocking >= 0

    let pressesOnBound (i: int) (value: float) =
        pinned[i]
        || (value <= coordinates[i].Lower && slope[i] <= 0.0)
        || (value >= coordinates[i].Upper && slope[i] >= 0.0)

    /// Frees one held coordinate that the model pulls back into the box; false when there is none.
    let release (target: float[]) =
        let mutable i = 0

        while i < size && (not held[i] || pressesOnBound i target[i]) do
            i <- i + 1

        if i < size then
            held[i] <- false

        i < size

    let holdPressed (point: float[]) (gradient: float[]) =
        Array.Copy(gradient, slope, size)

        for i in 0 .. size - 1 do
            held[i] <- pressesOnBound i point[i]

    /// The coordinates that stay where they are.
    member _.Pinned: bool[] = pinned

    /// Marks the coordinates that the gradient presses against a bound.
    member _.Pressed(point: float[], gradient: float[]) : bool[] =
        holdPressed point gradient
        held

    member _.IsDefinite(curvature: float[]) : bool =
        Array.Clear held
        factorise curvature

    /// Writes the model's best point to `target` and returns the gain that it predicts; NaN when B is not definite.
    member _.Solve(point: float[], gradient: float[], curvature: float[], target: float[]) : float =
        holdPressed point gradient
        Array.Copy(point, target, size)
        let mutable rounds = 4 * size
        let mutable definite = true

        while rounds > 0 && definite do
            definite <- factorise curvature

            if definite then
                solveForDirection ()
                let blocked = advance target

                for i in 0 .. size - 1 do
                    slope[i] <- gradient[i]

                    for j in 0 .. size - 1 do
                        slope[i] <- slope[i] - curvature[i * size + j] * (target[j] - point[j])

                rounds <- if blocked || release target then rounds - 1 else 0

        let mutable gain = 0.0

        for i in 0 .. size - 1 do
            gain <- gain + 0.5 * (gradient[i] + slope[i]) * (target[i] - point[i])

        if definite then gain else nan
