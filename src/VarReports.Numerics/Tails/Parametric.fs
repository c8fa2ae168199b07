/// A distribution with free location and scale, by maximum likelihood.
module internal VarReports.Numerics.Parametric

/// A family with a kink is located by it, so that the search can put the kink on an observation exactly.
let private located (family: Family) : Family =
    match family.Unconditional, family.KinkPower with
    | Some own, _ -> own
    | None, Some _ -> { family with Form = fun shape -> { family.Form shape with Mean = Dual.constant 0.0 } }
    | None, None -> family

/// Turns a `mu` that is the kink into the mean. The parameters are mu, sigma and the shape.
let private withMean (family: Family) (parameters: (string * float)[]) : (string * float)[] =
    if family.KinkPower.IsNone then
        parameters
    else
        let values = Array.map snd parameters
        let form = family.Form(Dual.variables values[2..])
        Array.updateAt 0 ("mu", values[0] + values[1] * form.Mean.Value / form.Sd.Value) parameters

let private reportingMean (family: Family) (step: Step) : Step =
    let inner = step.Likelihood

    let likelihood =
        { new ILikelihood with
            member _.Coordinates = inner.Coordinates
            member _.Starts = inner.Starts
            member _.Evaluate(point, gradient) = inner.Evaluate(point, gradient)
            member _.Ground point = inner.Ground point
            member _.Contributions point = inner.Contributions point
            member _.Parameters point = withMean family (inner.Parameters point)
        }

    { step with Likelihood = likelihood }

let private start (family: Family) (context: Context) : float[] -> Result<TailFit, string> =
    let filter =
        Filter({ Mean = Mean.constant; Volatility = ConstantScale.volatility; Family = located family }, context)

    fun sample ->
        filter.Refit sample
        |> Result.map (fun fit ->
            let path = filter.Run(fit, sample)
            let location, scale, law = path.Mean 0, path.Sigma 0, fit.Volatility.Law.Value

            let evidence () =
                let own = filter.Evidence(fit, sample)

                { own with
                    Law = Some(law.Shifted(location, scale))
                    Steps = List.map (reportingMean family) own.Steps
                }

            {
                Parameters = withMean family fit.Parameters
                Risk = fun tail level -> Risk.shift tail location scale (law.Risk(tail, level))
                Evidence = evidence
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
