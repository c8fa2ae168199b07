namespace VarReports.Numerics

open System

/// One estimated parameter, in the returns' unit. A figure that does not exist is null, and Note says why.
[<Sealed>]
type ParameterEstimate
    internal
    (
        name: string,
        value: float,
        errors: (float * float) option,
        pValues: (float * float) option,
        atBound: bool,
        note: string option
    ) =
    /// The parameter's name. Those of a second step after a filter start with "tail.".
    member _.Name: string = name

    /// The estimate.
    member _.Value: float = value

    /// The standard error from the Hessian.
    member _.StdError: Nullable<float> = errors |> Option.map fst |> Option.toNullable

    /// The Bollerslev–Wooldridge sandwich standard error.
    member _.RobustStdError: Nullable<float> = errors |> Option.map snd |> Option.toNullable

    /// The two-sided p-value of a zero parameter, from StdError.
    member _.PValue: Nullable<float> = pValues |> Option.map fst |> Option.toNullable

    /// The two-sided p-value of a zero parameter, from RobustStdError.
    member _.RobustPValue: Nullable<float> = pValues |> Option.map snd |> Option.toNullable

    /// Whether a bound holds the parameter where it is.
    member _.AtBound: bool = atBound

    /// Why the standard errors are missing; else null.
    member _.Note: string = Option.toObj note

/// The fitted law of the standardised residuals, for QQ and density plots. The arrays are equally long.
[<Sealed>]
type ResidualPlot internal (observed: float[], expected: float[], density: float[]) =
    /// The standardised residuals, ascending.
    member _.Observed: float[] = observed

    /// The fitted quantile at each residual's plotting position (i − ½)/n.
    member _.Expected: float[] = expected

    /// The fitted density at each of Expected.
    member _.Density: float[] = density

/// One model fitted to one sample, with its diagnostics. A figure that does not exist is null, and Notes say why.
[<Sealed>]
type FitReport
    internal
    (
        model: string,
        days: int,
        converged: bool,
        likelihood: (float * int) option,
        persistence: float option,
        parameters: ParameterEstimate[],
        tests: TestResult[],
        plot: ResidualPlot option,
        notes: string[]
    ) =
    let criterion (penalty: float) =
        likelihood
        |> Option.map (fun (logLikelihood, count) -> penalty * float count - 2.0 * logLikelihood)
        |> Option.toNullable

    /// The model's name.
    member _.Model: string = model

    /// The number of returns fitted.
    member _.Days: int = days

    /// Whether every step of the fit succeeded. If not, Notes say why, and there are no estimates.
    member _.Converged: bool = converged

    /// The log-likelihood of the returns, in their unit.
    member _.LogLikelihood: Nullable<float> = likelihood |> Option.map fst |> Option.toNullable

    /// 2k − 2 log L.
    member _.Aic: Nullable<float> = criterion 2.0

    /// k log n − 2 log L.
    member _.Bic: Nullable<float> = criterion (log (float days))

    /// The share of a volatility shock that is left the next day.
    member _.Persistence: Nullable<float> = Option.toNullable persistence

    /// The estimates.
    member _.Parameters: ParameterEstimate[] = parameters

    /// Goodness of fit, nested models and residual dependence.
    member _.Tests: TestResult[] = tests

    /// Null when the model has no density.
    member _.Plot: ResidualPlot = Option.defaultValue Unchecked.defaultof<ResidualPlot> plot

    /// Bounds that bind, and why figures are missing.
    member _.Notes: string[] = notes
