/// Haas, Mittnik and Paolella's diagonal mixture of two normal GARCH(1,1) components:
/// εₜ ~ p·N(m₁, σ²₁ₜ) + (1 − p)·N(m₂, σ²₂ₜ), with p·m₁ + (1 − p)·m₂ = 0 and σ²ₖₜ = ωₖ + αₖ·ε²ₜ₋₁ + βₖ·σ²ₖ,ₜ₋₁.
module internal VarReports.Numerics.MixedNormalGarch

open System
open MathNet.Numerics
open MathNet.Numerics.Distributions

let private componentCoordinates (suffix: string) : Coordinate list =
    [
        { Quadratic.omega with Name = "omega" + suffix }
        Coordinate.between ("alpha" + suffix) 0.0 3.0
        Coordinate.between ("beta" + suffix) 0.0 0.9999
    ]

/// μ, p, m₁ − m₂, and then ω, α and β of each component. The search may pass through p = ½.
let private coordinates: Coordinate[] =
    [|
        Coordinate.between "mu" -1e9 1e9
        Coordinate.between "p" 0.01 0.99
        Coordinate.between "mu1 - mu2" -5.0 5.0
        yield! componentCoordinates "1"
        yield! componentCoordinates "2"
    |]

let private starts: float[][] =
    [|
        [| 0.85; 0.0; 0.008; 0.05; 0.92; 0.1; 0.25; 0.85 |]
        [| 0.6; 0.0; 0.03; 0.12; 0.89; 0.004; 0.03; 0.89 |]
        [| 0.6; 0.0; 0.004; 0.03; 0.91; 0.05; 0.17; 0.87 |]
        [| 0.96; 0.0; 0.015; 0.07; 0.9; 1.5; 0.5; 0.4 |]
        [| 0.8; 0.0; 0.04; 0.06; 0.92; 0.0005; 0.006; 0.945 |]
        [| 0.8; 0.0; 0.03; 0.07; 0.91; 0.0003; 0.001; 0.99 |]
        [| 0.97; 0.0; 0.003; 0.035; 0.96; 0.4; 1.1; 0.3 |]
        [| 0.7; 0.0; 0.002; 0.1; 0.87; 0.07; 0.23; 0.73 |]
        [| 0.55; 0.0; 0.001; 0.02; 0.975; 0.02; 0.1; 0.89 |]
        [| 0.93; 0.0; 0.015; 0.06; 0.92; 0.001; 0.25; 0.85 |]
        [| 0.55; 0.0; 0.016; 0.06; 0.8; 0.07; 0.24; 0.8 |]
        [| 0.95; 0.0; 0.01; 0.08; 0.9; 0.02; 0.05; 0.98 |]
    |]

/// One day's mixture, in the returns' unit.
[<Struct>]
type private Mixture =
    {
        Weight: float
        Mean1: float
        Sd1: float
        Mean2: float
        Sd2: float
    }

    member inline m.Blend([<InlineIfLambda>] f: float -> float -> float) : float =
        m.Weight * f m.Mean1 m.Sd1 + (1.0 - m.Weight) * f m.Mean2 m.Sd2

    /// P(sign·X > loss)
    member m.Beyond(sign: float, loss: float) : float =
        m.Blend(fun mean sd -> Normal.CDF(0.0, 1.0, (sign * mean - loss) / sd))

    /// The loss whose probability is that of a standard normal beyond `score`: it lies between the components' own.
    member m.Loss(sign: float, score: float) : float =
        let mixture, level = m, Normal.CDF(0.0, 1.0, -score)
        let first, second = sign * m.Mean1 + m.Sd1 * score, sign * m.Mean2 + m.Sd2 * score
        let margin = 1e-6 * min m.Sd1 m.Sd2
        let excess = Func<float, float>(fun loss -> mixture.Beyond(sign, loss) / level - 1.0)

        match
            RootFinding.Brent.TryFindRoot(excess, min first second - margin, max first second + margin, 1e-11, 200)
        with
        | true, loss -> loss
        | _ -> nan

    member m.Risk(request: Request) : Risk =
        let sign = Risk.lossSign request.Tail
        let var = m.Loss(sign, -Normal.InvCDF(0.0, 1.0, request.Level))

        let partialMean =
            m.Blend(fun mean sd ->
                let z = (sign * mean - var) / sd
                sign * mean * Normal.CDF(0.0, 1.0, z) + sd * Normal.PDF(0.0, 1.0, z))

        { Var = var; Es = partialMean / request.Level }

/// The augmented likelihood of Broda, Haas, Krause, Paolella and Steude: each component's mean log-density is added,
/// so that neither can collapse onto a few days.
[<Sealed>]
type Likelihood(capacity: int) =
    let returns = padded capacity
    let work = Workspace capacity
    let components = Array.init 2 (fun _ -> Threshold.Recursion capacity)
    let logDensities = padded capacity
    let location = [| 0.0 |]
    let byLocation = [| 0.0 |]
    let mutable scale = 1.0

    let filter (point: float[]) (presample: float voption) =
        location[0] <- point[0]
        Mean.forward location returns work
        let first = ValueOption.defaultValue work.Presample presample

        for k in 0..1 do
            let c: Threshold.Coefficients =
                {
                    Omega = point[3 + 3 * k]
                    Up = point[4 + 3 * k]
                    Down = point[4 + 3 * k]
                    Beta = point[5 + 3 * k]
                }

            let news = components[k].News
            eachVector work.Count (fun t -> store news t (load work.Residuals t * load work.Residuals t))
            components[k].Forward(c, work.Residuals, work.Count, first, first)

    let evaluate (point: float[]) (gradient: float[]) =
        filter point ValueNone
        let count, p, gap = work.Count, point[1], point[2]
        let extra = lanes (1.0 / float count)
        let mutable sum = Lanes.Zero
        let mutable firstShare = Lanes.Zero
        let mutable byMean1 = Lanes.Zero
        let mutable byMean2 = Lanes.Zero

        for vector in 0 .. (count + Width - 1) / Width - 1 do
            let t = vector * Width
            let mask = live t count
            let variance1, variance2 = load components[0].Levels t, load components[1].Levels t
            let error1 = load work.Residuals t - lanes ((1.0 - p) * gap)
            let error2 = load work.Residuals t + lanes (p * gap)
            let pull1, pull2 = error1 / variance1, error2 / variance2
            let log1 = (logs variance1 + error1 * pull1) * -0.5
            let log2 = (logs variance2 + error2 * pull2) * -0.5
            let peak = choose (below log1 log2) log2 log1
            let part1, part2 = exps (log1 - peak) * p, exps (log2 - peak) * (1.0 - p)
            let logDensity = logs (part1 + part2) + peak
            let share = part1 / (part1 + part2)
            let weight1, weight2 = only mask (share + extra), only mask (Lanes.One - share + extra)
            store logDensities t logDensity
            store components[0].Slopes t (weight1 * (pull1 * pull1 - Lanes.One / variance1) * 0.5)
            store components[1].Slopes t (weight2 * (pull2 * pull2 - Lanes.One / variance2) * 0.5)
            store work.ByResidual t -(weight1 * pull1 + weight2 * pull2)
            sum <- sum + only mask (mulAdd (log1 + log2) extra logDensity)
            firstShare <- firstShare + only mask share
            byMean1 <- mulAdd weight1 pull1 byMean1
            byMean2 <- mulAdd weight2 pull2 byMean2

        let mutable byPresample = 0.0

        for k in 0..1 do
            let slopes = components[k].Reverse(work.Residuals, count)
            components[k].AddThroughSquares work
            gradient[3 + 3 * k] <- slopes.By.Omega
            gradient[4 + 3 * k] <- slopes.By.Up + slopes.By.Down
            gradient[5 + 3 * k] <- slopes.By.Beta
            byPresample <- byPresample + slopes.ByFirstNews + slopes.ByFirstLevel

        Mean.reverse location returns work byPresample byLocation
        gradient[0] <- byLocation[0]
        gradient[1] <- (total firstShare - p * float count) / (p * (1.0 - p)) - gap * total (byMean1 + byMean2)
        gradient[2] <- (1.0 - p) * total byMean1 - p * total byMean2
        total sum

    member _.Load(window: float[], unit: float) : unit =
        scale <- unit
        work.Count <- window.Length
        Sample.rescale window unit returns

    /// The pre-sample variance, over the squared scale, is the mean squared residual unless given.
    member _.Filter(point: float[], presample: float voption) : unit = filter point presample

    member _.Sd(k: int, day: int) : float = scale * sqrt components[k].Levels[day]

    interface ILikelihood with
        member _.Coordinates: Coordinate[] = coordinates
        member _.Ground(_: float[]) : Ground = Smooth

        member _.Starts: float[][] =
            starts |> Array.map (Array.append [| sumVectors work.Count (load returns) / float work.Count |])

        member _.Evaluate(point: float[], gradient: float[]) : float = evaluate point gradient

        member _.Parameters(point: float[]) : (string * float)[] =
            [|
                "mu", point[0] * scale
                "p", point[1]
                "mu1", (1.0 - point[1]) * point[2] * scale
                "mu2", -point[1] * point[2] * scale
                for index in 3..8 do
                    coordinates[index].Name, point[index] * (if index % 3 = 0 then scale * scale else 1.0)
            |]

        member _.Contributions(point: float[]) : float[] =
            evaluate point (Array.zeroCreate point.Length) |> ignore
            Array.init work.Count (fun day -> logDensities[day] - Constants.LogSqrt2Pi - log scale)

let private mixtures (likelihood: Likelihood) (point: float[]) (scale: float) (day: int) : Mixture =
    {
        Weight = point[1]
        Mean1 = scale * (point[0] + (1.0 - point[1]) * point[2])
        Sd1 = likelihood.Sd(0, day)
        Mean2 = scale * (point[0] - point[1] * point[2])
        Sd2 = likelihood.Sd(1, day)
    }

/// The largest eigenvalue of the matrix that carries the two expected variances to the next day.
let private persistence (point: float[]) : float =
    let p = point[1]
    let first, second = point[5] + point[4] * p, point[8] + point[7] * (1.0 - p)
    0.5 * (first + second + sqrt (pown (first - second) 2 + 4.0 * point[4] * point[7] * p * (1.0 - p)))

let private evidence (likelihood: Likelihood) (point: float[]) (scale: float) (window: float[]) : Evidence =
    let contributions = (likelihood :> ILikelihood).Contributions point

    let score (day: int) (value: float) =
        let sign = if value < scale * point[0] then -1.0 else 1.0

        -sign
        * Normal.InvCDF(0.0, 1.0, max 1e-300 ((mixtures likelihood point scale day).Beyond(sign, sign * value)))

    let simulate (draws: float[]) =
        let scratch = Likelihood draws.Length

        let next (path: float[]) =
            scratch.Load(path, scale)
            scratch.Filter(point, ValueSome 1.0)
            draws |> Array.mapi (fun day z -> (mixtures scratch point scale day).Loss(1.0, z))

        Evidence.settle next (Array.map ((*) scale) draws)

    {
        Steps = [ { Prefix = ""; Likelihood = likelihood; Point = point } ]
        Residuals = Array.mapi score window
        Law = Some(Law.At(VarReports.Numerics.Normal.family, [||]).Shifted(0.0, 1.0))
        LogLikelihood = Some(Array.sum contributions, point.Length)
        Persistence = Some(persistence point)
        Simulate = Some simulate
        Notes = [ "The mixture changes shape daily, so the residuals are the normal scores of its CDF." ]
    }

/// The same mixture, with the component of greater weight first.
let private heavierFirst (point: float[]) : float[] =
    if point[1] >= 0.5 then
        point
    else
        [| point[0]; 1.0 - point[1]; -point[2]; yield! point[6..8]; yield! point[3..5] |]

let private start (context: Context) : Forecaster =
    let likelihood = Likelihood context.Capacity
    let tracker = lazy Tracker(likelihood, context.Effort)

    let fitted (window: float[]) (scale: float) (point: float[]) =
        {
            Parameters = (likelihood :> ILikelihood).Parameters point
            Forecast =
                fun days ->
                    likelihood.Load(days, scale)
                    likelihood.Filter(point, ValueNone)
                    fun day request -> (mixtures likelihood point scale day).Risk context.Requests[request]
            Evidence = fun () -> evidence likelihood point scale window
        }

    fun window ->
        Sample.scale window
        |> Result.bind (fun scale ->
            likelihood.Load(window, scale)
            tracker.Value.Refit() |> Result.map (heavierFirst >> fitted window scale))

let model: WholeModel =
    {
        Name = "mn-garch"
        Summary = "Mixture of two normal GARCH(1,1) components"
        LacksEs = None
        Start = start
    }
