/// Bollerslev and Mikkelsen: (1 − βL)(1 − L)ᵈ·log σ²ₜ = ω + α(|zₜ₋₁| − E|z|) + γ·zₜ₋₁, to 1,000 lags.
/// At d = 0 it is EGARCH, start-up included.
module internal VarReports.Numerics.Fiegarch

open System
open VarReports.Numerics.LongMemory

let private recursion (capacity: int) : IRecursion =
    // The history is log σ² less its pre-sample value. Lags that reach into earlier blocks are summed a block at a
    // time; each new day then adds itself to the rest of its own block.
    let convolution = Convolution capacity
    let responses = padded capacity
    let precisions = padded capacity
    let sums = padded capacity
    let byLevel = padded capacity

    { new IRecursion with
        member _.Forward(work, point) =
            let history = convolution.History
            convolution.SetWeights(Dual.variable 1 point[4], Dual.variable 0 point[3], Dual.constant 0.0)
            LogVariance.writeResponses work point responses
            Array.Clear history
            let before = log work.Presample
            let drift = (convolution.WeightSum.Value - 1.0) * before
            let intercept = LogVariance.intercept point + drift
            let mutable news = LogVariance.firstNews point + drift

            for block in 0 .. work.Count / Block do
                let first = block * Block
                let last = min work.Count (first + Block - 1)
                convolution.Past(first, sums)

                for t in first..last do
                    let level = sums[t] + news
                    history[Block + t] <- level
                    precisions[t] <- exp (-0.5 * (level + before))
                    news <- intercept + responses[t] * precisions[t]
                    convolution.SpreadAhead(level, t, sums)

            eachVector (work.Count + 1) (fun t ->
                store work.Variances t (Lanes.One / (load precisions t * load precisions t)))

        member _.Reverse(work, point, gradient) =
            let count = work.Count
            Array.Clear byLevel

            for block in (count - 1) / Block .. -1 .. 0 do
                let first = block * Block
                convolution.Future(byLevel, count, first, sums)

                for t in min (count - 1) (first + Block - 1) .. -1 .. first do
                    let throughNews = -0.5 * responses[t] * precisions[t] * byLevel[t + 1]
                    let slope = work.ByVariance[t] * work.Variances[t] + sums[t] + throughNews
                    byLevel[t] <- slope
                    convolution.SpreadBehind(slope, t, sums)

            LogVariance.reverseNews work point precisions byLevel gradient
            let before = log work.Presample

            let chained =
                convolution.ThroughWeights(byLevel, count) + convolution.WeightSum * (before * gradient[0])

            gradient[3] <- chained.Slopes[0]
            gradient[4] <- chained.Slopes[1]

            // Day t reaches the sample's start with the weights past lag t.
            let mutable reach = convolution.WeightSum.Value
            let mutable byBefore = 0.0

            for t in 0 .. min count Lags - 1 do
                byBefore <- byBefore + byLevel[t] * reach
                reach <- reach - convolution.Weight(t + 1)

            byBefore / work.Presample
    }

let private memory (fit: VolatilityFit) : float = weightSum fit.Point[4] fit.Point[3] 0.0

let volatility: Volatility =
    {
        Name = "fiegarch"
        Summary = "Fractionally integrated EGARCH, with long memory"
        Coordinates =
            [|
                yield! LogVariance.newsCoordinates
                Coordinate.between "beta" -0.9 0.9999
                Coordinate.between "d" 0.0 0.999
            |]
        Starts =
            [|
                [| 0.0; 0.14; 0.0; 0.98; 0.0 |]
                [| 0.0; 0.14; 0.0; 0.5; 0.55 |]
                [| 0.0; 0.25; 0.0; -0.3; 0.68 |]
                [| 0.0; 0.08; 0.0; 0.65; 0.55 |]
            |]
        NewRecursion = recursion
        News = Absolute
        Parameters = fun fit -> [| yield! LogVariance.parameters fit (memory fit); "d", fit.Point[4] |]
        Persistence = memory
    }
