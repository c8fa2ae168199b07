/// A distribution with free location and scale, by maximum likelihood.
module internal VarReports.Numerics.Parametric

let spec (family: Family) : FilterSpec =
    {
        Mean = Mean.constant
        Volatility = ConstantScale.volatility
        Family = defaultArg family.Unconditional family
    }

let private start (family: Family) (context: Context) : float[] -> Result<TailFit, string> =
    let filter = Filter(spec family, context)

    fun sample ->
        filter.Refit sample
        |> Result.map (fun fit ->
            let path = filter.Run(fit, sample)
            let location, scale, law = path.Mean 0, path.Sigma 0, fit.Volatility.Law.Value

            {
                Parameters = fit.Parameters
                Risk = fun tail level -> Risk.shift tail location scale (law.Risk(tail, level))
                Evidence = fun () -> { filter.Evidence(fit, sample) with Law = Some(law.Shifted(location, scale)) }
            })

let method (family: Family) : TailMethod =
    { TailMethod.create family.Name family.Summary (start family) with Family = Some family }

/// The evidence of a law that was not fitted by maximum likelihood.
let matched (sample: float[]) (law: IResidualLaw) (parameters: int) : Evidence =
    let logLikelihood = sample |> Array.sumBy (law.Density >> log)

    { Evidence.ofResiduals sample with
        Law = Some law
        LogLikelihood = if System.Double.IsFinite logLikelihood then Some(logLikelihood, parameters) else None
    }
