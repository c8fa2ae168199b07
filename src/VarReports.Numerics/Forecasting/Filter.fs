namespace VarReports.Numerics

open System

[<NoEquality; NoComparison>]
type internal FilterFit = { Point: float[]; Volatility: VolatilityFit; Parameters: (string * float)[] }

/// A jointly fitted filter. It remembers its last fit and its last run by the window's identity, so the models that
/// share it share the work.
[<Sealed>]
type internal Filter(spec: FilterSpec, context: Context) =
    /// A conditional sd under 1/300 of the window's marks a likelihood that is unbounded on a run of equal prices.
    [<Literal>]
    let CollapsedVariance = 1e-5

    let likelihood = FilterLikelihood(spec, context.Capacity)
    let tracker = lazy Tracker(likelihood, context.Effort)
    let mutable fittedWindow: float[] = null
    let mutable outcome: Result<FilterFit, string> = Error "not fitted"
    let mutable filteredWindow: float[] = null
    let mutable filteredPoint: float[] = null

    let run (point: float[]) (scale: float) (window: float[]) =
        if not (Object.ReferenceEquals(window, filteredWindow) && Object.ReferenceEquals(point, filteredPoint)) then
            likelihood.Load(window, scale)
            likelihood.Filter point
            filteredWindow <- window
            filteredPoint <- point

    /// Five days without a move, on which the variance can fall as far as it likes.
    let hasHalt (window: float[]) =
        MemoryExtensions.IndexOf(ReadOnlySpan window, ReadOnlySpan(Array.create 5 0.0)) >= 0

    let fit (window: float[]) (scale: float) =
        likelihood.Load(window, scale)
        filteredWindow <- null

        tracker.Value.Refit(unbounded = (context.Effort.ShowsDigits && hasHalt window))
        |> Result.bind (fun point ->
            run point scale window

            if likelihood.LowestVariance > CollapsedVariance then
                let volatility = likelihood.VolatilityFit point
                Ok { Point = point; Volatility = volatility; Parameters = likelihood.Parameters(point, volatility) }
            else
                Error "the variance collapses to zero on unchanged prices")

    member _.Refit(window: float[]) : Result<FilterFit, string> =
        if not (Object.ReferenceEquals(window, fittedWindow)) then
            fittedWindow <- window
            outcome <- Sample.scale window |> Result.bind (fit window)

        outcome

    /// The filter run over the window with these parameters.
    member _.Run(fit: FilterFit, window: float[]) : FilterLikelihood =
        run fit.Point fit.Volatility.Scale window
        likelihood

    /// After Run on days that the fit has not seen. Where z feeds back into log σ², large rises can lower σ, which
    /// makes the next z larger still. That shows as a σ far below the size of the last ten returns.
    member _.HasRunAway(window: float[]) : bool =
        spec.Volatility.News.IsAbsolute
        && likelihood.Sigma window.Length < 0.35
                                            * sqrt (window[window.Length - 10 ..] |> Array.averageBy (fun r -> r * r))

    member this.Evidence(fit: FilterFit, window: float[]) : Evidence =
        let residuals = this.Run(fit, window).Standardised()
        let logLikelihood = Array.sum ((likelihood :> ILikelihood).Contributions fit.Point)

        // On buffers of its own, since the standard errors need these as they are.
        let simulate (draws: float[]) =
            let scratch = FilterLikelihood(spec, draws.Length)

            let next (path: float[]) =
                scratch.Load(path, fit.Volatility.Scale)
                scratch.FilterFromScale fit.Point
                draws |> Array.mapi (fun day z -> scratch.Mean day + scratch.Sigma day * z)

            Evidence.settle next (Array.map ((*) fit.Volatility.Scale) draws)

        {
            Steps = [ { Prefix = ""; Likelihood = likelihood; Point = fit.Point } ]
            Residuals = residuals
            Law = Some(fit.Volatility.Law.Value.Shifted(0.0, 1.0))
            LogLikelihood = Some(logLikelihood, fit.Point.Length)
            Persistence = Some(spec.Volatility.Persistence fit.Volatility)
            Simulate = Some simulate
            Notes =
                [
                    match (likelihood :> IObjective).Ground fit.Point with
                    | Cusps _ -> "The likelihood has a kink at every return, so mu's standard errors are only a guide."
                    | Ridged ->
                        "The likelihood has many small peaks here. One beside this fit may be a few tenths higher."
                    | Bumpy
                    | Smooth -> ()
                ]
        }
