/// Expected statistics are from statsmodels 0.13 and SciPy, on the reference returns over a volatility of VaR/2.5.
module VarReports.Numerics.Tests.ResidualTestTests

open System
open MathNet.Numerics.Distributions
open Xunit
open VarReports.Numerics
open VarReports.Numerics.Tests.Fixtures

let private residuals =
    Array.map2 (fun r var -> r / var * 2.5) (referenceColumn "return") (referenceColumn "var")

let private expectStatistics (expected: float list) (tests: TestResult[]) =
    for value, test in List.zip expected (List.ofArray tests) do
        Expect.relative 1e-7 test.Name value test.Statistic.Value

[<Fact>]
let ``sign bias and Ljung–Box agree with statsmodels`` () =
    Serial.signBias residuals
    |> expectStatistics [ 1.3815275; 1.36183286; -1.2859166; 7.579324201211183 ]

    [| Serial.ljungBox "ljung-box" 10 (referenceColumn "return") |] |> expectStatistics [ 47.7990563 ]

    Assert.All(Serial.signBias (Array.map abs residuals), notApplicable "both sides")

[<Fact>]
let ``goodness of fit agrees with SciPy`` () =
    GoodnessOfFit.tests (residuals |> Array.map (fun z -> Normal.CDF(0.0, 1.0, z)))
    |> expectStatistics [ 0.07536388039879305; 7.962533752105401; 77.47339158061953 ]

[<Fact>]
let ``the limiting laws give the textbook critical values`` () =
    for statistic, level in [ 1.2238, 0.1; 1.3581, 0.05; 1.6276, 0.01 ] do
        Expect.relative 1e-3 "Kolmogorov" level (GoodnessOfFit.kolmogorovPValue statistic)

    for statistic, level in [ 1.933, 0.1; 2.492, 0.05; 3.878, 0.01 ] do
        Expect.relative 2e-3 "Anderson–Darling" level (GoodnessOfFit.andersonDarlingPValue statistic)

[<Fact>]
let ``a true law is rejected about 5 percent of the time`` () =
    let random = Random 9

    let samples =
        Array.init 2000 (fun _ ->
            let z = Array.init 250 (fun _ -> Normal.Sample(random, 0.0, 1.0))
            Array.append (GoodnessOfFit.tests (z |> Array.map (fun x -> Normal.CDF(0.0, 1.0, x)))) (Serial.signBias z))

    for tests in Array.transpose samples do
        Expect.within
            0.017
            tests[0].Name
            0.05
            (tests |> Array.averageBy (fun test -> Convert.ToDouble(test.PValue.Value < 0.05)))

[<Fact>]
let ``a residual that the law takes to be impossible rejects it with a finite statistic`` () =
    let test = GoodnessOfFit.tests [| 0.0; 1.0; yield! [| 0.1..0.1..0.9 |] |] |> named "anderson-darling"

    Assert.InRange(test.Statistic.Value, 2.492, 100.0)
