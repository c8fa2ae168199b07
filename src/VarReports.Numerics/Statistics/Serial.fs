/// Dependence over time: autocovariances, and tests for autocorrelation and for volatility that can be predicted.
module internal VarReports.Numerics.Serial

open VarReports.Numerics.Regression

let centred (values: float[]) : float[] =
    let mean = Array.average values
    Array.map (fun value -> value - mean) values

/// Whether the values differ by more than rounding.
let varies (values: float[]) : bool =
    values.Length > 1 && Array.max values - Array.min values > 1e-12 * abs values[0]

/// Σ xₜ xₜ₋ₗ / n, for values whose mean is 0.
let autocovariance (deviations: float[]) (lag: int) : float =
    let rows = deviations.Length - lag

    dot (lagged deviations rows 0) (lagged deviations rows lag) / float deviations.Length

/// The Newey–West estimate γ₀ + 2 Σ (1 − l/(L + 1)) γₗ, for values whose mean is 0.
let longRunVariance (lags: int) (deviations: float[]) : float =
    let weighted (lag: int) = (1.0 - float lag / float (lags + 1)) * autocovariance deviations lag

    autocovariance deviations 0
    + 2.0 * Seq.sumBy weighted (seq { 1 .. min lags (deviations.Length - 1) })

/// Q = n(n + 2) Σ ρₗ²/(n − l), against χ² with a degree of freedom for each lag.
let ljungBox (name: string) (lags: int) (values: float[]) : TestResult =
    if values.Length <= 2 * lags then
        TestResult.NotApplicable(name, $"{lags} lags need more than {2 * lags} days.")
    elif not (varies values) then
        TestResult.NotApplicable(name, "The values do not vary.")
    else
        let deviations = centred values
        let days = float values.Length
        let variance = autocovariance deviations 0

        let term (lag: int) = pown (autocovariance deviations lag / variance) 2 / (days - float lag)

        PValue.chiSquareTest name lags (days * (days + 2.0) * Seq.sumBy term (seq { 1..lags }))

/// Engle's test: nR² from regressing the squared deviations on their own lags.
let archLm (lags: int) (values: float[]) : TestResult =
    let name = "arch-lm"

    if values.Length <= 3 * lags then
        TestResult.NotApplicable(name, $"{lags} lags need more than {3 * lags} days.")
    else
        let squares = centred values |> Array.map (fun deviation -> deviation * deviation)
        let rows = squares.Length - lags

        let columns =
            [|
                constant rows
                for lag in 1..lags do
                    lagged squares rows lag
            |]

        match solve columns (lagged squares rows 0) with
        | Some solution when varies squares[lags..] -> PValue.chiSquareTest name lags (lagrangeMultiplier solution)
        | _ -> TestResult.NotApplicable(name, "The squared returns vary too little for the regression.")

/// Engle and Ng: does yesterday's sign, or its size when negative or when positive, predict today's z²?
let signBias (standardisedResiduals: float[]) : TestResult[] =
    let names = [| "sign-bias"; "negative-size-bias"; "positive-size-bias" |]
    let joint = "sign-bias-joint"
    let rows = max 0 (standardisedResiduals.Length - 1)
    let squares = Array.init rows (fun day -> pown standardisedResiduals[day + 1] 2)

    let ofYesterday (transform: float -> float) =
        Column(Array.init rows (fun day -> transform standardisedResiduals[day]))

    let isNegative (z: float) = if z < 0.0 then 1.0 else 0.0

    let columns = [| constant rows; ofYesterday isNegative; ofYesterday (min 0.0); ofYesterday (max 0.0) |]

    match solve columns (Column squares) with
    | Some solution when hasResiduals solution ->
        [|
            for index, name in Array.indexed names do
                let ratio = tRatio (index + 1) solution
                TestResult.Of(name, ratio, PValue.normalTwoSided ratio)

            PValue.chiSquareTest joint names.Length (lagrangeMultiplier solution)
        |]
    | _ ->
        Array.append names [| joint |]
        |> Array.map (fun name -> TestResult.NotApplicable(name, "The residuals must vary on both sides of zero."))
