module VarReports.Numerics.Tests.DescriptionTests

open System
open Xunit
open VarReports.Numerics
open VarReports.Numerics.Tests.Fixtures

[<Fact>]
let ``the JSE All Share index gives Huang's Table 2`` () =
    let description = Description((Data.research "jse-alsi").Between("2003-12-18", "2013-12-17"))

    let statistic name = (named name description.Tests).Statistic.Value

    Assert.Equal(2501, description.Count)
    Expect.within 5e-8 "minimum" -0.0758068 description.Minimum
    Expect.within 5e-8 "maximum" 0.0683397 description.Maximum
    Expect.within 5e-8 "mean" 0.0005942 description.Mean
    Expect.within 5e-7 "sd" 0.012812 description.Sd
    Expect.within 5e-7 "skewness" -0.201463 description.Skewness.Value
    // SciPy gives 6.6810625 on these prices, on the edge between two roundings.
    Expect.within 1e-6 "kurtosis" 6.681063 description.Kurtosis.Value
    Expect.within 5e-4 "Jarque–Bera" 1428.964 (statistic "jarque-bera")
    // From statsmodels. The paper prints -49.1197, which is the regression with a trend.
    Expect.within 5e-5 "ADF" -49.1175 (statistic "adf")
    Assert.Equal("Lags: 0.", (named "adf" description.Tests).Note)

[<Fact>]
let ``the Schwarz lag, ARCH-LM and the median agree with statsmodels`` () =
    let description = Description(referenceColumn "return")
    let adf, arch = named "adf" description.Tests, named "arch-lm" description.Tests
    Assert.Equal("Lags: 1.", adf.Note)
    Expect.relative 1e-9 "ADF" -29.872753722581272 adf.Statistic.Value
    Expect.relative 1e-9 "ARCH-LM" 377.3781792130607 arch.Statistic.Value
    Expect.relative 1e-6 "its p-value" 6.100995156610608e-75 arch.PValue.Value
    Assert.Equal(0.00084218, description.Median)

[<Fact>]
let ``a random walk keeps its unit root 95 percent of the time`` () =
    let random = Random 8

    let walks =
        Array.init 1000 (fun _ -> Description(Array.scan (+) 0.0 (Array.init 300 (fun _ -> random.NextDouble() - 0.5))))

    for name in [ "adf"; "phillips-perron" ] do
        let rejected = walks |> Array.filter (fun walk -> (named name walk.Tests).PValue.Value < 0.05)

        Assert.InRange(rejected.Length, 30, 75)

[<Theory>]
[<InlineData(-4.0, 0.0014105112530392603)>]
[<InlineData(-1.0, 0.7532643012005655)>]
let ``unit-root p-values agree with statsmodels`` (ratio: float, expected: float) =
    Expect.relative 1e-9 "p-value" expected (UnitRoot.pValue ratio)

[<Theory>]
[<InlineData(1, 0.0)>]
[<InlineData(300, 0.0)>]
[<InlineData(300, 0.1)>]
let ``constant returns have no shape and no tests`` (days: int, value: float) =
    let description = Description(Array.create days value)
    Assert.Equal(0.0, description.Sd)
    Assert.False(description.Skewness.HasValue || description.Kurtosis.HasValue)
    Assert.Empty(description.Histogram().Counts)
    Assert.Empty(description.MeanExcess Tail.Left)
    Assert.All(description.Tests, notApplicable " ")

[<Fact>]
let ``the histogram holds every return, even when most are zero`` () =
    let description = Description [| yield! Array.zeroCreate 98; -1.0; 1.0 |]
    let counts = description.Histogram().Counts
    Assert.Equal(0.98, description.ZeroShare)
    Assert.Equal((200, 1, 98, 1), (counts.Length, counts[0], counts[100], counts[199]))
    Expect.within 1e-6 "normal counts" 100.0 (Array.sum (description.Histogram().NormalCounts))

[<Fact>]
let ``an exponential tail has a flat mean excess`` () =
    let losses = Array.init 20_000 (fun i -> -2.0 * log ((float i + 0.5) / 20_000.0))
    let points = Description(Array.map (~-) losses).MeanExcess Tail.Left
    Assert.Equal((50.0, 10), (points[0].Percentile, (Array.last points).Exceedances))
    Assert.Equal(points[9].MeanExcess, (Description(losses).MeanExcess(Tail.Right)[9]).MeanExcess)

    for point in points do
        Expect.within 0.04 "mean excess" 2.0 point.MeanExcess
        Assert.InRange(2.0, point.Lower, point.Upper)
