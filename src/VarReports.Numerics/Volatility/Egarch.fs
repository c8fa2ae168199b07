/// Nelson: log σ²ₜ = ω + α(|zₜ₋₁| − E|z|) + γ·zₜ₋₁ + β·log σ²ₜ₋₁.
module internal VarReports.Numerics.Egarch

open System

let private recursion (capacity: int) : IRecursion =
    let responses = padded capacity
    let levels = padded capacity
    let precisions = padded capacity

    { new IRecursion with
        member _.Forward(work, point) =
            let intercept, beta = LogVariance.intercept point, point[3]
            LogVariance.writeResponses work point responses
            let mutable level = LogVariance.firstNews point + beta * log work.Presample

            for t in 0 .. work.Count do
                let precision = exp (-0.5 * level)
                levels[t] <- level
                precisions[t] <- precision
                level <- Double.MultiplyAddEstimate(responses[t], precision, intercept + beta * level)

            eachVector (work.Count + 1) (fun t ->
                store work.Variances t (Lanes.One / (load precisions t * load precisions t)))

        member _.Reverse(work, point, gradient) =
            let beta, byLevel, variances = point[3], work.ByVariance, work.Variances
            let mutable carried = 0.0

            for t in work.Count - 1 .. -1 .. 0 do
                let carry = beta - 0.5 * responses[t] * precisions[t]
                carried <- Double.MultiplyAddEstimate(carry, carried, byLevel[t] * variances[t])
                byLevel[t] <- carried

            LogVariance.reverseNews work point precisions byLevel gradient
            let laterDays = sumVectors work.Count (fun t -> load byLevel (t + 1) * load levels t)
            gradient[3] <- laterDays + carried * log work.Presample
            carried * beta / work.Presample
    }

let volatility: Volatility =
    {
        Name = "egarch"
        Summary = "Exponential GARCH(1,1)"
        Coordinates =
            [|
                for news in LogVariance.newsCoordinates do
                    { news with PeaksOnBounds = news.Name = "alpha" }
                Coordinate.between "beta" 0.0 0.9999
            |]
        Starts = [| [| 0.0; 0.14; 0.0; 0.97 |]; [| 0.0; 0.01; 0.0; 0.997 |]; [| 0.0; 0.25; 0.0; 0.75 |] |]
        NewRecursion = recursion
        News = Absolute
        Parameters = fun fit -> LogVariance.parameters fit fit.Point[3]
        Persistence = fun fit -> fit.Point[3]
    }
