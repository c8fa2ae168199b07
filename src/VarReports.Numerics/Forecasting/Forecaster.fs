namespace VarReports.Numerics

/// One tail and level to forecast.
[<Struct>]
type internal Request =
    {
        Tail: Tail
        Level: float
        /// The Risk Map's fifth of a level, which a model may leave out.
        IsSuper: bool
    }

[<NoEquality; NoComparison>]
type internal Context =
    {
        Requests: Request[]
        /// The longest window's length.
        Capacity: int
        Effort: Effort
    }

/// One maximisation of a fit, for its standard errors. Prefix goes before its parameters' names.
[<NoEquality; NoComparison>]
type internal Step = { Prefix: string; Likelihood: ILikelihood; Point: float[] }

/// What the diagnostics need of a fit. It reads the forecaster's buffers, so it holds only until the next refit.
[<NoEquality; NoComparison>]
type internal Evidence =
    {
        Steps: Step list
        /// Standardised residuals.
        Residuals: float[]
        /// Their distribution, where the model has a whole one.
        Law: IResidualLaw option
        /// That of the returns, with the number of estimated parameters.
        LogLikelihood: (float * int) option
        Persistence: float option
        /// The returns that the model gives for these draws from Law.
        Simulate: (float[] -> float[]) option
        Notes: string list
    }

/// A model with its parameters fixed.
[<NoEquality; NoComparison>]
type internal Fitted =
    {
        Parameters: (string * float)[]
        /// Takes in a window, and gives the forecast for a day of it (or the one after) and a request's index.
        /// The result holds until the next call into any forecaster that shares the filter.
        Forecast: float[] -> int -> int -> Risk
        Evidence: unit -> Evidence
    }

/// Fits a window, starting from what it learnt on the last one.
type internal Forecaster = float[] -> Result<Fitted, string>

/// A model that is not made of parts.
[<NoEquality; NoComparison>]
type internal WholeModel =
    {
        Name: string
        Summary: string
        /// Why the model has no ES; None when it has.
        LacksEs: string option
        Start: Context -> Forecaster
    }

module internal Evidence =
    /// The evidence of a fit that has no whole distribution.
    let ofResiduals (residuals: float[]) : Evidence =
        {
            Steps = []
            Residuals = residuals
            Law = None
            LogLikelihood = None
            Persistence = None
            Simulate = None
            Notes = []
        }

    /// Simulates with a filter alone. `next` gives the returns that the draws produce under the means and variances
    /// filtered from a path; each round settles at least one more day, and the rest converge geometrically.
    let settle (next: float[] -> float[]) (start: float[]) : float[] =
        let mutable path = start
        let mutable rounds = start.Length + 1

        while rounds > 0 do
            let better = next path
            let tolerance = 1e-9 * Sample.largestSize better
            let settled = Array.forall2 (fun a b -> abs (a - b) <= tolerance) path better
            rounds <- if settled then 0 else rounds - 1
            path <- better

        path
