module VarReports.Numerics.Tests.RankingTests

open System
open Xunit
open VarReports.Numerics
open VarReports.Numerics.Tests.Fixtures

let private score model violations adequate losses =
    ModelScore(model, 0.01, 1000, violations, adequate, readOnlyDict losses)

let private order rule (scores: ModelScore list) =
    String.Join(" ", RankingRule.Parse(rule).Rank scores |> Array.map (fun place -> $"{place.Model}{place.Rank}"))

[<Theory>]
[<InlineData("quantile-loss", "quantile-loss")>]
[<InlineData("fz0-loss", "fz0-loss")>]
[<InlineData("regulator-loss", "regulator-loss")>]
[<InlineData("firm-loss", "firm-loss")>]
[<InlineData("capital", "basel-capital")>]
let ``a loss ranks adequate models first, shares ties, and leaves a model without it unranked``
    (rule: string, loss: string)
    =
    let scores =
        [
            score "a" 10 true []
            score "b" 30 false [ loss, -9.0 ]
            score "d" 10 true [ loss, -3.0 - 1e-14 ]
            score "c" 10 true [ loss, -3.0 ]
            score "e" 10 true [ loss, -2.0 ]
        ]

    Assert.Equal("c1 d1 e3 b4 a", order rule scores)

[<Theory>]
[<InlineData("fewest-violations", "low1 high2 none3 right4")>]
[<InlineData("violation-ratio", "right1 high2 low2 none4")>]
[<InlineData("kupiec", "right1 high2 low3 none4")>]
let ``the counting rules order as they say`` (rule: string, expected: string) =
    let scores =
        [
            score "none" 0 false []
            score "low" 7 true []
            score "right" 10 false []
            score "high" 13 true []
        ]

    Assert.Equal(expected, order rule scores)

[<Fact>]
let ``Kupiec still orders p-values that have underflowed`` () =
    Assert.Equal("b1 a2", order "kupiec" [ score "a" 900 false []; score "b" 800 false [] ])

[<Fact>]
let ``a backtest can be ranked as it is`` () =
    let place =
        RankingRule.Default.Rank [ ModelScore("a", 0.01, backtest (referenceSeries 1.0 Tail.Left)) ]
        |> Array.exactlyOne

    Expect.relative 1e-6 "figure" 0.000427106307 place.Figure.Value
    Assert.False place.Adequate

[<Fact>]
let ``an unknown rule gets the list of rules`` () =
    Assert.Contains(
        "fewest-violations",
        Assert.Throws<FormatException>(fun () -> box (RankingRule.Parse "best")).Message
    )

[<Fact>]
let ``the summary counts a cell without forecasts against the model`` () =
    let summary =
        [
            [ score "a" 9 true []; score "b" 8 true [] ]
            [ score "a" 9 true [] ]
            [ score "a" 40 false []; score "b" 30 false [] ]
        ]
        |> List.map (RankingRule.Parse "fewest-violations").Rank
        |> ModelSummary.Across
        |> Array.map (fun model -> model.Model, model.Cells, model.AdequateShare, model.Wins, model.MeanRank.Value)

    Assert.Equal<string * int * float * int * float>(
        [| "a", 3, 2.0 / 3.0, 1, 5.0 / 3.0; "b", 2, 1.0 / 3.0, 1, 1.0 |],
        summary
    )
