/// The generalised Pareto distribution, fitted to the excesses of a tail's losses over one of their percentiles.
module internal VarReports.Numerics.PeaksOverThreshold

open System

/// VaR = u + σ((p/s)^(−ξ) − 1)/ξ and ES = (VaR + σ − ξu)/(1 − ξ), where s is the share of the sample above u.
let private risk (threshold: float) (sigma: float) (xi: float) (share: float) (count: int) (level: float) : Risk =
    let meanExcess (over: float) = if xi < 1.0 then (sigma + xi * (over - threshold)) / (1.0 - xi) else infinity

    if level > share + 1.0 / float count then
        // Losses tie at the threshold, and the quantile is among them.
        { Var = threshold; Es = threshold + share / level * meanExcess threshold }
    else
        let var = threshold + sigma * ExtremeValue.growth xi (level / share)
        { Var = var; Es = var + meanExcess var }

let private start (tailShare: float) (context: Context) : float[] -> Result<TailFit, string> =
    let order = SlidingOrder()

    let fitTail (tail: Tail) =
        let likelihood = ExtremeLikelihood(false, context.Capacity)
        let tracker = Tracker(likelihood, context.Effort)

        fun (ascending: float[]) ->
            let losses = RankedLosses(ascending, tail)
            let threshold = losses.Quantile tailShare
            let mutable count = 0

            while losses[count] > threshold do
                count <- count + 1

            let excesses = Array.init count (fun rank -> losses[rank] - threshold)

            if count < ExtremeValue.FewestValues then
                Error $"only {count} losses lie beyond the threshold, and the fit needs {ExtremeValue.FewestValues}"
            else
                likelihood.Load(excesses, 0.0, Sample.mean excesses)

                tracker.Refit()
                |> Result.map (fun point ->
                    let sigma, share = likelihood.Sigma point, float excesses.Length / float ascending.Length

                    {
                        Parameters = Array.append [| "threshold", threshold |] (likelihood.Parameters point)
                        Risk = fun _ level -> risk threshold sigma point[1] share ascending.Length level
                        Evidence = fun () -> likelihood.Evidence point
                    })

    order.Sort >> TailMethod.eachTail fitTail context

let method (percentile: int) : TailMethod =
    let tailShare = float (100 - percentile) / 100.0

    { TailMethod.create
          $"gpd{percentile}"
          $"Generalised Pareto tail beyond the {percentile}%% quantile"
          (start tailShare) with
        Lacks =
            fun level ->
                if Math.Round(level, 12) <= tailShare then
                    None
                else
                    Some
                        $"the level lies outside the fitted tail, which is the outer {100 - percentile}%% of the losses"
    }
