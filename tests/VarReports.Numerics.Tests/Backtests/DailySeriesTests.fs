module VarReports.Numerics.Tests.DailySeriesTests

open System
open MathNet.Numerics.Distributions
open Xunit
open VarReports.Numerics
open VarReports.Numerics.Tests.Fixtures

[<Theory>]
[<InlineData(4, TrafficLight.Green, 3.0)>]
[<InlineData(5, TrafficLight.Yellow, 3.4)>]
[<InlineData(6, TrafficLight.Yellow, 3.5)>]
[<InlineData(7, TrafficLight.Yellow, 3.65)>]
[<InlineData(8, TrafficLight.Yellow, 3.75)>]
[<InlineData(9, TrafficLight.Yellow, 3.85)>]
[<InlineData(10, TrafficLight.Red, 4.0)>]
let ``zones and multipliers are the Basel Committee's`` (violations: int, zone: TrafficLight, multiplier: float) =
    let returns = Array.init 251 (fun day -> if day >= 1 && day <= violations then -2.0 else 0.0)

    let result = backtest (VarSeries(returns, Tail.Left, 0.01, Array.create 251 1.0))
    Assert.Equal(Nullable zone, result.TrafficLight)
    Expect.relative 1e-12 "capital" multiplier (loss "basel-capital" result).Value.Value

[<Fact>]
let ``a violation stays in the rolling count for 250 days`` () =
    let basel = (violatedOn 600 0.025 [ 0; 300 ]).Basel()

    let counts = [| for day in [ 248; 249; 250; 299; 300; 549; 550 ] -> basel.Violations[day] |]

    Assert.Equal<float>([| nan; 1.0; 0.0; 0.0; 1.0; 1.0; 0.0 |], counts)
    Assert.Equal((11, 17), (basel.YellowFrom, basel.RedFrom))
    Assert.Empty basel.Capital

[<Fact>]
let ``capital is yesterday's VaR when that is higher`` () =
    let var = Array.create 252 1.0 |> Array.updateAt 250 61.0
    let capital = VarSeries(Array.zeroCreate 252, Tail.Left, 0.01, var).Basel().Capital
    Assert.Equal<float>([| nan; 3.0; 61.0 |], capital[249..])

[<Fact>]
let ``the cumulative band holds the binomial quantiles`` () =
    let cumulative = (violatedOn 3000 0.05 [ 0; 10 ]).Cumulative()
    Assert.Equal<int>([| 1; 1; 2; 2 |], [| for day in [ 0; 9; 10; 2999 ] -> cumulative.Observed[day] |])
    Expect.relative 1e-12 "expected" 150.0 cumulative.Expected[2999]

    for day in 0..7..2999 do
        let quantile p =
            [ 0 .. day + 1 ] |> List.find (fun count -> Binomial.CDF(0.05, day + 1, float count) >= p)

        Assert.Equal((quantile 0.025, quantile 0.975), (cumulative.Lower[day], cumulative.Upper[day]))
