module VarReports.Numerics.Tests.ModelNameTests

open System
open Xunit
open VarReports.Numerics
open VarReports.Numerics.Tests.Subjects

[<Fact>]
let ``Every filter composes with every distribution and keeps its name`` () =
    for mean in [ ""; "ar1-"; "zero-" ] do
        for volatility in volatilityNames do
            for family in familyNames do
                let filter = $"{mean}{volatility}-{family}"
                Assert.Equal(filter, Model.Parse(filter.ToUpperInvariant()).Name)
                Assert.Equal(filter, Model.Parse($"{filter}.{family}").Group)

[<Theory>]
[<InlineData("garhc-t", "garch-t")>]
[<InlineData("garch", "garch-normal, garch-t")>]
[<InlineData("garch.t", "garch-t")>]
[<InlineData("gjr-skwet.gpd95", "gjr-skewt.gpd95")>]
[<InlineData("gpd100", "gpd90")>]
[<InlineData("vwhs", "needs a filter")>]
[<InlineData("", "There is no model")>]
let ``A mistyped name gets the nearest valid ones`` (name: string, advice: string) =
    Assert.False(fst (Model.TryParse name))
    Assert.Contains(advice, Assert.Throws<FormatException>(fun () -> Model.Parse name |> ignore).Message)
