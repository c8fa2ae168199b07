/// How often each test rejects at 5%, on seeded GARCH paths. docs/backtests.md prints these rates.
module VarReports.Numerics.Tests.SizeAndPowerTests

open System
open Xunit
open VarReports.Numerics
open VarReports.Numerics.Tests.Fixtures

/// For each test with a p-value, and for adequacy, the share of rejections among the paths on which it applies.
let private rejectionRates paths days level (forecasts: float[] -> float[] -> VarSeries) =
    let random = Random 2024
    let backtester = Backtester(days, level)

    let rates =
        [|
            for _ in 1..paths do
                let result = backtester.Run(garchPath random days ||> forecasts)
                "adequacy", not result.Adequate

                for test in result.Tests do
                    if test.PValue.HasValue then
                        test.Name, test.ExactPValue.GetValueOrDefault test.PValue.Value < 0.05
        |]
        |> Array.groupBy fst
        |> Array.map (fun (name, verdicts) -> name, verdicts |> Array.averageBy (snd >> Convert.ToDouble))

    for name, rate in rates do
        TestContext.Current.TestOutputHelper.WriteLine $"{name} %.1f{100.0 * rate}%%"

    Map rates

let private expectRate low high names (rates: Map<string, float>) =
    for name in names do
        Assert.True(rates[name] >= low && rates[name] <= high, $"{name} rejects {rates[name]}, not {low} to {high}")

/// 2,000 paths on which a test applies and 1,999 null draws each add a standard error of 0.005, so a true 5%
/// is seen below 7%. Counts are discrete, so an exact test may reject less often, but not more.
[<Theory>]
[<InlineData(250, 0.01, 0.0)>]
[<InlineData(1000, 0.01, 0.025)>]
[<InlineData(1000, 0.05, 0.03)>]
[<InlineData(4000, 0.01, 0.03)>]
let ``a correct model is rejected about 5 percent of the time`` (days: int, level: float, least: float) =
    let rates = rejectionRates (max 2000 (2_000_000 / days)) days level (normalForecasts level)

    let exceptions = [ "dq"; "dq-uc"; "dq-ind"; "mcneil-frey"; "tuff"; "adequacy" ]
    rates |> expectRate least 0.07 (rates.Keys |> Seq.except exceptions)
    // These are the distortions that the manual warns of.
    rates |> expectRate 0.03 0.12 [ "dq"; "dq-uc"; "dq-ind" ]
    rates |> expectRate 0.0 0.07 [ "mcneil-frey"; "tuff" ]
    rates |> expectRate 0.05 0.15 [ "adequacy" ]

[<Fact>]
let ``too many violations are caught`` () =
    rejectionRates 300 1000 0.01 (fun returns volatilities ->
        normalForecasts 0.01 returns (Array.map ((*) 0.8) volatilities))
    |> expectRate
        0.9
        1.0
        [
            "kupiec"
            "binomial-z"
            "christoffersen"
            "dq"
            "duration-gmm-uc"
            "risk-map"
            "acerbi-szekely-z2"
        ]

[<Fact>]
let ``clustered violations are caught`` () =
    // The average volatility, with a wobble that knows nothing of the returns.
    let unconditional = [| for day in 0..2499 -> 0.95 + 0.01 * sin (float day) |]

    let rates = rejectionRates 300 2500 0.05 (fun returns _ -> normalForecasts 0.05 returns unconditional)

    rates |> expectRate 0.9 1.0 [ "dq"; "dq-ind"; "duration-gmm-ind"; "duration-weibull"; "adequacy" ]

    rates |> expectRate 0.6 1.0 [ "independence"; "christoffersen" ]

[<Fact>]
let ``a right VaR with too thin a tail beyond it is caught`` () =
    let heavierTail (returns: float[]) (volatilities: float[]) =
        let var = (normalForecasts 0.025 returns volatilities).Var
        normalForecasts 0.025 (Array.map2 (fun r v -> r + 1.5 * min 0.0 (r + v)) returns var) volatilities

    let rates = rejectionRates 300 2000 0.025 heavierTail
    rates |> expectRate 0.9 1.0 [ "mcneil-frey"; "risk-map" ]
    rates |> expectRate 0.0 0.09 [ "kupiec" ]
