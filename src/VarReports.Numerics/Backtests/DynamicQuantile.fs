/// Engle and Manganelli's test: can the hits Iₜ − α be predicted from a constant, their own lags and the VaR?
module internal VarReports.Numerics.DynamicQuantile

open VarReports.Numerics.Regression

let private names: string[] = [| "dq"; "dq-uc"; "dq-ind" |]

let notApplicable (reason: string) : TestResult[] =
    names |> Array.map (fun name -> TestResult.NotApplicable(name, reason))

/// Wald tests that all coefficients, the constant alone, and all but the constant are 0.
let tests (lags: int) (level: float) (var: float[]) (violations: int[]) : TestResult[] =
    let rows = var.Length - lags

    if rows <= lags + 2 then
        notApplicable $"Too few days for a regression on {lags} lags."
    else
        let hits = Array.create var.Length -level

        for day in violations do
            hits[day] <- 1.0 - level

        let columns =
            [|
                constant rows
                lagged var rows 0
                for lag in 1..lags do
                    lagged hits rows lag
            |]

        let variance = level * (1.0 - level)

        match solve columns (lagged hits rows 0) with
        | Some solution ->
            let joint = explained solution / variance

            [|
                PValue.chiSquareTest names[0] columns.Length joint
                PValue.chiSquareTest names[1] 1 (pown (zRatio variance 0 solution) 2)
                PValue.chiSquareTest names[2] (columns.Length - 1) (joint - explainedBy 1 solution / variance)
            |]
        | None when Serial.varies var ->
            notApplicable "The regression is singular: its lagged hits or its VaR hardly vary."
        | None -> notApplicable "The regression is singular, because the VaR is constant."
