/// Turns a model's parts into a forecaster.
module internal VarReports.Numerics.Composition

open System.Collections.Generic

/// Standardised risks, placed at each day's mean and volatility. NaN once an old fit's filter has run away.
let private forecast
    (context: Context)
    (filter: Filter, fit: FilterFit, fittedWindow: float[])
    (withMean: bool)
    (risks: Risk[])
    (window: float[])
    : int -> int -> Risk =
    let path = filter.Run(fit, window)
    let lost = filter.HasRunAway window && window <> fittedWindow

    fun day request ->
        let mean = if withMean then path.Mean day else 0.0
        Risk.shift context.Requests[request].Tail mean (if lost then nan else path.Sigma day) risks[request]

let private joint (context: Context) (filter: Filter) (window: float[]) : Result<Fitted, string> =
    filter.Refit window
    |> Result.map (fun fit ->
        let law = fit.Volatility.Law.Value

        let risk (request: Request) =
            if request.IsSuper then
                { Var = law.Var(request.Tail, request.Level); Es = nan }
            else
                law.Risk(request.Tail, request.Level)

        {
            Parameters = fit.Parameters
            Forecast = forecast context (filter, fit, window) true (Array.map risk context.Requests)
            Evidence = fun () -> filter.Evidence(fit, window)
        })

let private risks (context: Context) (fit: TailFit) : Risk[] =
    context.Requests |> Array.map (fun request -> fit.Risk request.Tail request.Level)

/// The tail's evidence for the sample, restated for the sample less its mean, over its sd.
let private standardise (sample: float[]) (evidence: Evidence) : Evidence =
    let mean, sd = Sample.mean sample, Result.defaultValue 1.0 (Sample.scale sample)

    let restate (law: IResidualLaw) =
        { new IResidualLaw with
            member _.Density z = sd * law.Density(mean + sd * z)
            member _.Cdf z = law.Cdf(mean + sd * z)
            member _.Quantile probability = (law.Quantile probability - mean) / sd
        }

    { evidence with
        Residuals = sample |> Array.map (fun value -> (value - mean) / sd)
        Law = Option.map restate evidence.Law
        Persistence = None
        Simulate = Some(Array.map (fun z -> mean + sd * z))
    }

let private unfiltered (context: Context) (method: TailMethod) : Forecaster =
    let fitTail = method.Start context

    fun window ->
        fitTail window
        |> Result.map (fun fit ->
            let fixedRisks = risks context fit

            {
                Parameters = fit.Parameters
                Forecast = fun _ _ request -> fixedRisks[request]
                Evidence = fun () -> standardise window (fit.Evidence())
            })

let private combine (path: FilterLikelihood) (first: Evidence) (second: Evidence) : Evidence =
    let logSigmas = Seq.init first.Residuals.Length (path.Sigma >> log) |> Seq.sum
    let filterSize = first.Steps |> List.sumBy _.Point.Length

    { first with
        Steps = first.Steps @ [ for step in second.Steps -> { step with Prefix = "tail." + step.Prefix } ]
        Law = second.Law
        LogLikelihood =
            if second.Law.IsNone then
                first.LogLikelihood
            else
                second.LogLikelihood |> Option.map (fun (value, size) -> value - logSigmas, size + filterSize)
        Notes =
            [
                yield! List.distinct (first.Notes @ second.Notes)
                if second.Law.IsNone then
                    "The log-likelihood, AIC and BIC are those of the filter."
                if not second.Steps.IsEmpty then
                    "The second step's standard errors take the filter's parameters as known."
            ]
    }

let private twoStep (context: Context) (filter: Filter) (method: TailMethod) : Forecaster =
    let fitTail = method.Start context

    let secondStep (window: float[]) (fit: FilterFit) =
        let path = filter.Run(fit, window)

        let sample =
            if method.RescalesReturns then
                window |> Array.mapi (fun day value -> value / path.Sigma day)
            else
                path.Standardised()

        fitTail sample
        |> Result.map (fun tail ->
            {
                Parameters =
                    Array.append fit.Parameters [| for name, value in tail.Parameters -> "tail." + name, value |]
                Forecast = forecast context (filter, fit, window) (not method.RescalesReturns) (risks context tail)
                Evidence = fun () -> combine path (filter.Evidence(fit, window)) (tail.Evidence())
            })

    fun window -> filter.Refit window |> Result.bind (secondStep window)

/// A forecaster for each model. Those with the same filter share it.
let start (context: Context) (models: ModelSpec[]) : Forecaster[] =
    let filters = Dictionary<string, Filter>()

    let shared (spec: FilterSpec) =
        let name = ModelName.ofFilter spec

        if not (filters.ContainsKey name) then
            filters[name] <- Filter(spec, context)

        filters[name]

    models
    |> Array.map (function
        | Joint spec -> joint context (shared spec)
        | Unfiltered method -> unfiltered context method
        | TwoStep(spec, method) -> twoStep context (shared spec) method
        | Whole model -> model.Start context)

/// Why the model has no forecast at this level; None when it has.
let lacks (model: ModelSpec) (level: float) : string option =
    match model with
    | Unfiltered method
    | TwoStep(_, method) -> method.Lacks level
    | Joint _
    | Whole _ -> None
