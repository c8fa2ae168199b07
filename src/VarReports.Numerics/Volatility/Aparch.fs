/// Ding, Granger and Engle: σₜ^δ = ω + α·(|εₜ₋₁| − γ·εₜ₋₁)^δ + β·σₜ₋₁^δ.
/// The coordinates are ω, α(1 − γ)^δ, α(1 + γ)^δ, β and δ, so that γ = ±1 is an ordinary bound.
module internal VarReports.Numerics.Aparch

open System

let private recursion (capacity: int) : IRecursion =
    let threshold = Threshold.Recursion capacity
    let logSizes = padded capacity
    let logLevels = padded capacity

    { new IRecursion with
        member _.Forward(work, point) =
            let delta = point[4]
            let first = work.Presample ** (delta / 2.0)

            eachVector work.Count (fun t ->
                let logSize = logs (atLeast 1e-30 (sizes (load work.Residuals t)))
                store logSizes t logSize
                store threshold.News t (exps (logSize * delta)))

            let c: Threshold.Coefficients = { Omega = point[0]; Up = point[1]; Down = point[2]; Beta = point[3] }
            threshold.Forward(c, work.Residuals, work.Count, first, first)

            eachVector (work.Count + 1) (fun t ->
                let logLevel = logs (load threshold.Levels t)
                store logLevels t logLevel
                store work.Variances t (exps (logLevel * (2.0 / delta))))

        member _.Reverse(work, point, gradient) =
            let delta = point[4]

            let throughVariances =
                sumVectors work.Count (fun t ->
                    let byLogLevel = load work.ByVariance t * load work.Variances t * (2.0 / delta)
                    store threshold.Slopes t (byLogLevel / load threshold.Levels t)
                    byLogLevel * load logLevels t)

            let slopes = threshold.Reverse(work.Residuals, work.Count)

            let throughNews =
                sumVectors work.Count (fun t ->
                    let residual = load work.Residuals t
                    let byLogNews = load threshold.Slopes t * load threshold.News t
                    let bySize = byLogNews * delta / atLeast 1e-30 (sizes residual)
                    store work.ByResidual t (mulAdd bySize (signs residual) (load work.ByResidual t))
                    byLogNews * load logSizes t)

            let byLogFirst = (slopes.ByFirstNews + slopes.ByFirstLevel) * work.Presample ** (delta / 2.0)
            gradient[0] <- slopes.By.Omega
            gradient[1] <- slopes.By.Up
            gradient[2] <- slopes.By.Down
            gradient[3] <- slopes.By.Beta
            gradient[4] <- throughNews - throughVariances / delta + byLogFirst * Math.Log work.Presample / 2.0
            byLogFirst * delta / (2.0 * work.Presample)
    }

let private parameters ({ Point = point; Scale = scale }: VolatilityFit) : (string * float)[] =
    let delta = point[4]
    let up, down = point[1] ** (1.0 / delta), point[2] ** (1.0 / delta)

    [|
        "omega", point[0] * scale ** delta
        "alpha", ((up + down) / 2.0) ** delta
        "beta", point[3]
        "gamma", (if up + down > 0.0 then (down - up) / (down + up) else 0.0)
        "delta", delta
    |]

/// α·E(|z| − γz)^δ + β
let private persistence ({ Point = point; Law = law }: VolatilityFit) : float =
    let side (weight: float) (tail: Tail) = if weight > 0.0 then weight * law.Value.HalfMoment(tail, point[4]) else 0.0

    side point[1] Tail.Right + side point[2] Tail.Left + point[3]

let volatility: Volatility =
    {
        Name = "aparch"
        Summary = "Asymmetric power ARCH(1,1)"
        Coordinates =
            [|
                Quadratic.omega
                Coordinate.between "alpha (1 - gamma)^delta" 0.0 2.0
                Coordinate.between "alpha (1 + gamma)^delta" 0.0 2.0
                Coordinate.between "beta" 0.0 1.0
                Coordinate.between "delta" 0.5 4.0
            |]
        Starts =
            [|
                [| 0.03; 0.08; 0.08; 0.9; 1.4 |]
                [| 0.004; 0.02; 0.02; 0.976; 2.0 |]
                [| 0.25; 0.15; 0.15; 0.63; 1.1 |]
            |]
        NewRecursion = recursion
        News = Power(fun point -> point[4])
        Parameters = parameters
        Persistence = persistence
    }
