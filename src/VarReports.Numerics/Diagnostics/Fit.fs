namespace VarReports.Numerics

open System
open System.Runtime.InteropServices
open System.Threading

/// Fits one model to one sample, and examines the fit.
[<AbstractClass; Sealed>]
type Fit =
    /// <summary>Fits the model to all of the returns. A fit that fails is a report whose Converged is false.</summary>
    /// <param name="returns">Log returns, oldest first.</param>
    /// <param name="model">The model to fit.</param>
    /// <param name="bootstrapSamples">Refits to simulated series, for the goodness-of-fit tests' ExactPValue.</param>
    /// <param name="seed">The bootstrap's seed.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="T:System.ArgumentException">The returns are too few, constant or not finite.</exception>
    static member Estimate
        (
            returns: float[],
            model: Model,
            [<Optional; DefaultParameterValue 0>] bootstrapSamples: int,
            [<Optional; DefaultParameterValue 1>] seed: int,
            [<Optional>] cancellation: CancellationToken
        ) : FitReport =
        ArgumentOutOfRangeException.ThrowIfNegative bootstrapSamples
        let sample = Schedule(returns, ForecastPlan(Window = WindowKind.InSample)).Evaluated
        let fit (spec: ModelSpec) = FitDiagnostics.fitOnce spec (Effort.Single cancellation)
        let refit = FitDiagnostics.fitOnce model.Spec (Effort.Rolling cancellation)

        match fit model.Spec sample with
        | Error reason ->
            FitReport(
                model.Name,
                sample.Length,
                false,
                None,
                None,
                [||],
                [||],
                None,
                [| $"The fit failed: {reason}." |]
            )
        | Ok fitted ->
            let evidence = fitted.Evidence()

            FitReport(
                model.Name,
                sample.Length,
                true,
                evidence.LogLikelihood,
                Option.filter Double.IsFinite evidence.Persistence,
                FitDiagnostics.estimates fitted evidence,
                Array.concat
                    [|
                        FitDiagnostics.goodnessTests refit evidence bootstrapSamples seed
                        FitDiagnostics.nestedTests (fun nested -> fit nested sample) model.Spec evidence
                        FitDiagnostics.dependenceTests evidence.Residuals
                    |],
                Option.map (FitDiagnostics.plot evidence.Residuals) evidence.Law,
                FitDiagnostics.notes evidence
            )
