namespace VarReports.Numerics

open System

/// Every test and loss for one model's forecasts at one tail and level.
[<Sealed>]
type BacktestResult
    internal
    (
        series: VarSeries,
        superViolations: int option,
        zone: TrafficLight option,
        tests: TestResult[],
        losses: LossResult[]
    ) =
    let rejectedBy =
        [|
            for test in tests do
                if List.contains test.Name [ "kupiec"; "christoffersen"; "dq" ] then
                    let pValue = if test.ExactPValue.HasValue then test.ExactPValue else test.PValue

                    if pValue.HasValue && pValue.Value < BacktestResult.Significance then
                        test.Name
        |]

    /// A test rejects when its p-value is below this: 5%.
    static member Significance: float = 0.05

    /// The number of evaluated days.
    member val Days: int = series.Days

    /// The number of days on which the loss exceeded VaR.
    member val Violations: int = series.ViolationDays.Length

    /// Violations over the number expected: 1 is ideal, and more means that VaR is too low.
    member val ViolationRatio: float = float series.ViolationDays.Length / (float series.Days * series.Level)

    /// The average VaR.
    member val MeanVar: float = Array.average series.Var

    /// The number of days on which the loss exceeded the super VaR; null without a usable one.
    member _.SuperViolations: Nullable<int> = Option.toNullable superViolations

    /// The Basel zone of the last 250 days; null when there are fewer.
    member _.TrafficLight: Nullable<TrafficLight> = Option.toNullable zone

    /// Always the same tests in the same order: kupiec, binomial-z, tuff, risk-map, traffic-light, independence,
    /// christoffersen, dq, dq-uc, dq-ind, duration-gmm-uc, duration-gmm-ind, duration-gmm-cc, duration-weibull,
    /// acerbi-szekely-z2 and mcneil-frey. Judge each by its ExactPValue where it has one.
    member _.Tests: TestResult[] = tests

    /// Always the same losses in the same order.
    member _.Losses: LossResult[] = losses

    /// Those of kupiec (exact), christoffersen (exact) and dq that reject the model.
    member _.RejectedBy: string[] = rejectedBy

    /// Whether none of those three rejects the model. A test that does not apply does not count.
    member _.Adequate: bool = rejectedBy.Length = 0
