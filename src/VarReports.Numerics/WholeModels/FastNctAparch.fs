/// Krause and Paolella's fast method: rₜ = μ + σₜ(zₜ − E z), with z noncentral t (not rescaled to unit variance) and
/// σ²ₜ = 0.04 + 0.05(|εₜ₋₁| − 0.4εₜ₋₁)² + 0.9σ²ₜ₋₁ in percent. Only μ and the shape are estimated.
module internal VarReports.Numerics.FastNctAparch

open System

/// For decimal returns.
let private coefficients: Threshold.Coefficients =
    { Omega = 0.04e-4; Up = 0.05 * 0.6 * 0.6; Down = 0.05 * 1.4 * 1.4; Beta = 0.9 }

/// The sample quantiles that the shape is matched to.
let private probabilities: float[] = [| 0.01; 0.025; 0.05; 0.1; 0.25; 0.75; 0.9; 0.95; 0.975; 0.99 |]

/// The fixed filter often leaves residuals narrower than any noncentral t. Without a cap on ν, the match would answer
/// by giving up the heavy tails.
let private family: Family =
    { NoncentralT.family with
        Coordinates = [| Coordinate.reciprocal "nu" 2.05 30.0; Coordinate.between "gamma" -1.0 1.0 |]
    }

/// The sd of the noncentral t at these coordinates.
let private spread (point: float[]) : float = (family.Form(family.Shape(Dual.variables point))).Sd.Value

/// The multinomial likelihood of the shares of the sample that lie between its quantiles, which uses them efficiently.
[<Sealed>]
type private QuantileMatch() =
    let edges = Array.zeroCreate<float> probabilities.Length
    let mutable count = 0.0

    /// The probability between two points, with its gradient. x = sinh u makes the tails' integrands short and smooth.
    let mass (form: Form) (lower: float) (upper: float) =
        let struct (positions, weights) = GaussLegendre.coarse
        let u = mulAdd (load positions 0) (lanes (upper - lower)) (lanes lower)
        let growth = exps u
        let x = (growth - Lanes.One / growth) * 0.5

        let terms =
            NoncentralT.kernel.Invoke(x + lanes form.Mean.Value, form.KernelA.Value, form.KernelB.Value, 0.0)

        let parts =
            exps (terms.Log + lanes form.LogNorm.Value) * (growth - x) * load weights 0 * (upper - lower)

        let chained =
            form.LogNorm * total parts
            + form.Mean * total (parts * terms.ByX)
            + form.KernelA * total (parts * terms.ByA)
            + form.KernelB * total (parts * terms.ByB)

        { chained with Value = total parts }

    /// The probability beyond a point, over panels that double in width.
    let tailMass (form: Form) (from: float) (direction: float) =
        let mutable sum = Dual.constant 0.0

        for panel in 0..5 do
            let near, far = 0.25 * float ((1 <<< panel) - 1), 0.25 * float ((2 <<< panel) - 1)
            sum <- sum + mass form (from + direction * near) (from + direction * far) * direction

        sum

    member _.Load(ascending: float[]) : unit =
        count <- float ascending.Length

        for index in 0 .. edges.Length - 1 do
            edges[index] <- Math.Asinh(Sample.quantile ascending probabilities[index])

    interface IObjective with
        member _.Coordinates: Coordinate[] = family.Coordinates
        member _.Ground(_: float[]) : Ground = Smooth
        member _.Starts: float[][] = [| [| 0.125; 0.0 |] |]

        member _.Evaluate(point: float[], gradient: float[]) : float =
            let form = family.Form(family.Shape(Dual.variables point))
            let last = edges.Length - 1
            let mutable sum = probabilities[0] * Dual.log (tailMass form edges[0] -1.0)
            sum <- sum + (1.0 - probabilities[last]) * Dual.log (tailMass form edges[last] 1.0)

            for cell in 1..last do
                let share = probabilities[cell] - probabilities[cell - 1]
                sum <- sum + share * Dual.log (mass form edges[cell - 1] edges[cell])

            Dual.writeSlopes gradient (sum * count)
            sum.Value * count

/// The volatility recursion about a given mean.
[<Sealed>]
type private Scales(capacity: int) =
    let recursion = Threshold.Recursion capacity
    let residuals = padded capacity

    /// The pre-sample variance is the mean squared residual unless given.
    member _.Filter(window: float[], mu: float, presample: float voption) : unit =
        let count = window.Length

        for day in 0 .. count - 1 do
            residuals[day] <- window[day] - mu
            recursion.News[day] <- residuals[day] * residuals[day]

        let first =
            presample
            |> ValueOption.defaultWith (fun () -> sumVectors count (load recursion.News) / float count)

        recursion.Forward(coefficients, residuals, count, first, first)

    member _.Sigma(day: int) : float = sqrt recursion.Levels[day]

let private evidence (window: float[]) (residuals: float[]) (mu: float) (law: IResidualLaw) : Evidence =
    let scales = Scales window.Length
    scales.Filter(window, mu, ValueNone)

    let logLikelihood =
        residuals |> Array.mapi (fun day z -> log (law.Density z / scales.Sigma day)) |> Array.sum

    let simulate (draws: float[]) =
        let next (path: float[]) =
            scales.Filter(path, mu, ValueSome 1e-4)
            draws |> Array.mapi (fun day z -> mu + scales.Sigma day * z)

        Evidence.settle next (Array.map ((*) 0.01) draws)

    { Evidence.ofResiduals residuals with
        Law = Some law
        LogLikelihood = Some(logLikelihood, 3)
        Simulate = Some simulate
    }

let private start (context: Context) : Forecaster =
    let scales = Scales context.Capacity
    let order = SlidingOrder()
    let objective = QuantileMatch()
    let tracker = Tracker(objective, context.Effort)

    let fitted (window: float[]) (residuals: float[]) (mu: float) (point: float[]) =
        let law, sd = Law.At(family, point), spread point
        let risks = context.Requests |> Array.map (fun request -> law.Risk(request.Tail, request.Level))

        {
            Parameters = Array.append [| "mu", mu |] (Family.shapeParameters family point)
            Forecast =
                fun days ->
                    scales.Filter(days, mu, ValueNone)

                    fun day request ->
                        Risk.shift context.Requests[request].Tail mu (sd * scales.Sigma day) risks[request]
            Evidence =
                fun () ->
                    { evidence window residuals mu (law.Shifted(0.0, sd)) with
                        Persistence =
                            let weight (tail: Tail) = sd * sd * law.HalfMoment(tail, 2.0)

                            Some(
                                coefficients.Up * weight Tail.Right
                                + coefficients.Down * weight Tail.Left
                                + coefficients.Beta
                            )
                    }
        }

    let fit (window: float[]) (sd: float) =
        if sd > 0.15 || sd < 0.001 then
            Error "the fixed coefficients suit only decimal returns whose daily sd is between 0.1% and 15%"
        else
            let mu = Sample.mean window
            scales.Filter(window, mu, ValueNone)
            let residuals = window |> Array.mapi (fun day value -> (value - mu) / scales.Sigma day)
            objective.Load(order.Sort residuals)
            tracker.Refit() |> Result.map (fitted window residuals mu)

    fun window -> Sample.scale window |> Result.bind (fit window)

let model: WholeModel =
    {
        Name = "fast-nct-aparch"
        Summary = "APARCH with fixed coefficients, and a noncentral t matched to quantiles"
        LacksEs = None
        Start = start
    }
