/// One battery over every volatility model in the catalogue.
module VarReports.Numerics.Tests.VolatilityTests

open System
open Xunit
open MathNet.Numerics
open VarReports.Numerics
open VarReports.Numerics.Tests.Subjects

let volatilities = theory volatilityNames

let private nu = 7.0
let private unit = sqrt ((nu - 2.0) / nu)

/// E|z| of the unit-variance t.
let private meanSize =
    2.0 * sqrt (nu - 2.0) * SpecialFunctions.Gamma((nu + 1.0) / 2.0)
    / ((nu - 1.0) * SpecialFunctions.Gamma(nu / 2.0) * sqrt Math.PI)

/// The ar1-…-t likelihood, and an inner point of it that is asymmetric where the model allows.
let private subject name (window: float[]) =
    let model = volatility name

    let likelihood =
        FilterLikelihood({ Mean = Mean.ar1; Volatility = model; Family = family "t" }, window.Length)

    likelihood.Load(window, 0.012)

    let own =
        model.Starts
        |> Array.find (Array.forall2 (fun coordinate -> Coordinate.binds coordinate >> not) model.Coordinates)
        |> Array.mapi (fun i x ->
            match model.Coordinates[i].Name with
            | "gamma" -> -0.08
            | "alpha + gamma"
            | "alpha (1 + gamma)^delta" -> 1.3 * x
            | _ -> x)

    likelihood, Array.concat [ [| 0.04; -0.06 |]; own; [| 1.0 / nu |] ]

[<Theory; MemberData(nameof volatilities)>]
let ``The fast likelihood and forecast equal the plain ones`` (name: string) =
    for days in [ 50; 64; 1237 ] do
        let window = sp500[.. days - 1]
        let likelihood, point = subject name window
        let p = Map((likelihood :> ILikelihood).Parameters point)

        let residuals =
            window
            |> Array.mapi (fun t r -> r - p["mu"] - (if t = 0 then 0.0 else p["ar1"] * (window[t - 1] - p["mu"])))

        let presample = Array.averageBy (fun e -> e * e) residuals
        let variances = PlainRecursions.variances name p meanSize presample days (fun t _ -> residuals[t])

        let expected =
            residuals
            |> Array.mapi (fun t e -> Distributions.StudentT.PDFLn(0.0, unit * sqrt variances[t], nu, e))
            |> Array.sum

        let value = (likelihood :> IObjective).Evaluate(point, Array.zeroCreate point.Length)
        Expect.within 1e-7 $"{name} log-likelihood" expected (value - float days * log 0.012)

        Expect.within
            1e-7
            $"{name} contributions"
            expected
            (Array.sum ((likelihood :> ILikelihood).Contributions point))

        Expect.relative 1e-9 $"{name} forecast" (sqrt variances[days]) (likelihood.Sigma days)

[<Theory; MemberData(nameof volatilities)>]
let ``The adjoint matches finite differences`` (name: string) =
    for days in [ 50; 64; 1237 ] do
        let likelihood, point = subject name sp500[.. days - 1]
        checkGradient $"{name} on {days} days" likelihood point

[<Theory; MemberData(nameof volatilities); Trait("Category", "Long")>]
let ``A fit recovers the parameters that a series was simulated with`` (name: string) =
    let likelihood, point = subject name sp500[..99]
    let truth = Map((likelihood :> ILikelihood).Parameters point)
    let days = if name = "ewma" then 1500 else 6000
    let draws = Distributions.StudentT.Samples(Random 5, 0.0, unit, nu) |> Seq.take days |> Array.ofSeq
    let returns = Array.zeroCreate days

    PlainRecursions.variances name truth meanSize 1.44e-4 days (fun t variance ->
        let residual = sqrt variance * draws[t]
        returns[t] <- truth["mu"] + residual + (if t = 0 then 0.0 else truth["ar1"] * (returns[t - 1] - truth["mu"]))
        residual)
    |> ignore

    let report = VarReports.Numerics.Fit.Estimate(returns, Model.Parse $"ar1-{name}-t")
    Assert.Equal(truth.Count, report.Parameters.Length)

    for estimate in report.Parameters do
        Assert.True(estimate.StdError.HasValue, $"{name} {estimate.Name}: {estimate.Note}")
        Expect.within (3.5 * estimate.StdError.Value) $"{name} {estimate.Name}" truth[estimate.Name] estimate.Value

[<Fact>]
let ``An evaluation allocates nothing`` () =
    for name in [ for name in volatilityNames -> $"ar1-{name}-t" ] @ [ for name in familyNames -> $"garch-{name}" ] do
        let step = (fitted name sp500[..299]).Evidence().Steps.Head
        let gradient = Array.zeroCreate step.Point.Length
        step.Likelihood.Evaluate(step.Point, gradient) |> ignore
        let before = GC.GetAllocatedBytesForCurrentThread()
        step.Likelihood.Evaluate(step.Point, gradient) |> ignore
        let allocated = GC.GetAllocatedBytesForCurrentThread() - before
        Assert.True((allocated = 0L), $"{name} allocates {allocated} bytes")
