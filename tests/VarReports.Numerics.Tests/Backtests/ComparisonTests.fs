module VarReports.Numerics.Tests.ComparisonTests

open System
open MathNet.Numerics.Distributions
open Xunit
open VarReports.Numerics
open VarReports.Numerics.Tests.Fixtures

let private withVar (var: float[]) = VarSeries(referenceColumn "return", Tail.Left, 0.01, var)

let private share (verdicts: bool list) = float (List.filter id verdicts).Length / float verdicts.Length

let private pValues (tests: TestResult[]) = tests |> Array.map _.PValue.Value

[<Fact>]
let ``Diebold–Mariano agrees with the HAC regression of statsmodels`` () =
    let tests =
        Comparison([| withVar (referenceColumn "var"); withVar (referenceColumn "super_var") |]).DieboldMariano 0

    notApplicable "the leader" tests[0]
    Expect.relative 1e-8 "statistic" 2.79500746 tests[1].Statistic.Value

[<Fact>]
let ``forecasts that differ by rounding cannot be told apart`` () =
    let var = referenceColumn "var"

    let comparison = Comparison [| withVar var; withVar var; withVar (Array.map ((*) (1.0 + 1e-13)) var) |]

    Assert.Equal<float>([| 1.0; 1.0; 1.0 |], pValues (comparison.ConfidenceSet()))
    notApplicable "same as the leader's" (comparison.DieboldMariano(0)[2])

[<Fact>]
let ``one model is its own set, and a few days compare nothing`` () =
    Assert.Equal<float>([| 1.0 |], pValues (Comparison([| violatedOn 50 0.05 [ 3 ] |]).ConfidenceSet()))
    notApplicable "30 days" (Comparison([| violatedOn 29 0.05 [ 3 ] |]).ConfidenceSet()[0])

[<Fact>]
let ``equally good models are told apart about 5 percent of the time`` () =
    let random = Random 5

    let comparisons =
        List.init 400 (fun _ ->
            let returns, volatilities = garchPath random 1000

            let noisy _ =
                volatilities |> Array.map (fun sigma -> sigma * exp (Normal.Sample(random, 0.0, 0.15)))

            Comparison(Array.init 4 (noisy >> normalForecasts 0.05 returns)))

    let rejected = [ for c in comparisons -> (c.DieboldMariano(0)[1]).PValue.Value < 0.05 ]

    let anyDropped = [ for c in comparisons -> Array.min (pValues (c.ConfidenceSet())) < 0.05 ]

    Assert.InRange(share rejected, 0.02, 0.08)
    Assert.InRange(share anyDropped, 0.02, 0.08)

[<Fact>]
let ``the confidence set keeps the true model and drops the clearly bad ones`` () =
    let random = Random 6

    let sets =
        List.init 60 (fun _ ->
            let returns, volatilities = garchPath random 2500

            let scaled factor = normalForecasts 0.05 returns (Array.map ((*) factor) volatilities)

            Comparison(Array.map scaled [| 0.6; 0.97; 1.0; 1.03; 1.6 |]).ConfidenceSet() |> pValues)

    let kept model = share [ for set in sets -> set[model] >= 0.05 ]

    Assert.InRange(kept 2, 0.95, 1.0)
    Assert.Equal((0.0, 0.0), (kept 0, kept 4))

[<Fact>]
let ``100 models on 5,000 days get the same p-values in any order`` () =
    let returns, volatilities = garchPath (Random 7) 5000

    let models =
        Array.init 100 (fun i -> normalForecasts 0.01 returns (Array.map ((*) (0.7 + 0.007 * float i)) volatilities))

    let forward = pValues (Comparison(models).ConfidenceSet())
    Assert.Equal<float>(forward, Array.rev (pValues (Comparison(Array.rev models).ConfidenceSet())))
    Assert.Equal(1.0, Array.max forward)
    Assert.True(forward[0] < 0.05 && forward[43] >= 0.05 && forward[99] < 0.05)
