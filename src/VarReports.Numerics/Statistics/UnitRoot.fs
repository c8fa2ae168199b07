/// Tests of a unit root against a stationary series with a constant mean.
module internal VarReports.Numerics.UnitRoot

open MathNet.Numerics
open VarReports.Numerics.Regression

[<Literal>]
let private FewestDays = 25

/// MacKinnon's (1994) response surface for the Dickey–Fuller t-ratio with a constant.
let pValue (ratio: float) : float =
    if ratio > 2.74 then 1.0
    elif ratio < -18.83 then 0.0
    elif ratio <= -1.61 then PValue.normalAbove -(Polynomial.Evaluate(ratio, 2.1659, 1.4412, 0.038269))
    else PValue.normalAbove -(Polynomial.Evaluate(ratio, 1.7339, 0.93202, -0.12745, -0.010368))

/// Regresses Δyₜ on 1, yₜ₋₁ and `lags` earlier differences.
let dickeyFuller (lags: int) (values: float[]) : Solution option =
    let changes = Array.init (values.Length - 1) (fun day -> values[day + 1] - values[day])

    let rows = changes.Length - lags

    let columns =
        [|
            constant rows
            lagged values rows 1
            for lag in 1..lags do
                lagged changes rows lag
        |]

    solve columns (lagged changes rows 0) |> Option.filter hasResiduals

/// Schwert's rule of thumb for a number of lags: scale · (n/100)^¼.
let private schwertLags (scale: float) (days: int) : int = int (scale * (float days / 100.0) ** 0.25)

/// The number of lags with the lowest Schwarz criterion, all candidates fitted to the same days.
let private schwarzLags (values: float[]) : int option =
    let most = List.min [ schwertLags 12.0 values.Length; values.Length / 4; 40 ]

    dickeyFuller most values
    |> Option.map (fun solution ->
        let rows = float solution.Rows

        let criterion (lags: int) =
            rows * log (solution.SumOfSquares - explainedBy (lags + 2) solution) + float lags * log rows

        List.minBy criterion [ 0..most ])

let private test (name: string) (ratioAndLags: float[] -> (float * int) option) (values: float[]) : TestResult =
    if values.Length < FewestDays then
        TestResult.NotApplicable(name, $"Needs at least {FewestDays} days.")
    else
        match ratioAndLags values with
        | Some(ratio, lags) -> TestResult(name, Some ratio, Some(pValue ratio), None, Some $"Lags: {lags}.")
        | None -> TestResult.NotApplicable(name, "The returns vary too little for the regression.")

let augmentedDickeyFuller (values: float[]) : TestResult =
    let ratioAndLags (series: float[]) =
        schwarzLags series
        |> Option.bind (fun lags -> dickeyFuller lags series |> Option.map (fun solution -> tRatio 1 solution, lags))

    test "adf" ratioAndLags values

/// Zτ = t √(γ₀/λ²) − (λ² − γ₀) √n / (2 λ sd(y)), with λ² the residuals' long-run variance.
let phillipsPerron (values: float[]) : TestResult =
    let corrected (solution: Solution) =
        let intercept, slope = coefficient 0 solution, 1.0 + coefficient 1 solution

        let residuals = Array.init solution.Rows (fun day -> values[day + 1] - intercept - slope * values[day])

        let lags = schwertLags 4.0 solution.Rows
        let shortRun = Serial.autocovariance residuals 0
        let longRun = Serial.longRunVariance lags residuals
        let variance = Serial.autocovariance (Serial.centred values[1..]) 0

        let bias = 0.5 * (longRun - shortRun) * sqrt (float solution.Rows / (longRun * variance))

        tRatio 1 solution * sqrt (shortRun / longRun) - bias, lags

    test "phillips-perron" (dickeyFuller 0 >> Option.map corrected) values
