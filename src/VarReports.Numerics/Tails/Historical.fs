/// Historical simulation: VaR is the empirical quantile, and ES the mean of the losses that reach it.
module internal VarReports.Numerics.Historical

let private risk (losses: RankedLosses) (level: float) : Risk =
    let var = losses.Quantile level
    let mutable count = 0
    let mutable excess = 0.0

    while count < losses.Count && losses[count] >= var do
        excess <- excess + (losses[count] - var)
        count <- count + 1

    { Var = var; Es = var + excess / float count }

let private start (_: Context) : float[] -> Result<TailFit, string> =
    let order = SlidingOrder()

    fun sample ->
        Sample.scale sample
        |> Result.map (fun _ ->
            let ascending = order.Sort sample

            {
                Parameters = [||]
                Risk = fun tail level -> risk (RankedLosses(ascending, tail)) level
                Evidence = fun () -> Evidence.ofResiduals sample
            })

let plain: TailMethod = TailMethod.create "hs" "Historical simulation" start

/// Hull and White: the quantile of rₛ·σₜ/σₛ.
let volatilityWeighted: TailMethod =
    { TailMethod.create "vwhs" "Volatility-weighted historical simulation" start with
        RescalesReturns = true
    }
