module VarReports.Numerics.Tests.OptimiserTests

open System
open System.Threading
open Xunit
open VarReports.Numerics
open VarReports.Numerics.Tests.Subjects

/// Minus Rosenbrock's valley, whose free maximum is at (1, 1).
let private valley (upper: float) =
    { new IObjective with
        member _.Coordinates = [| Coordinate.between "x" -2.0 upper; Coordinate.between "y" -2.0 2.0 |]
        member _.Starts = [| [| -1.2; 1.0 |] |]
        member _.Ground _ = Smooth

        member _.Evaluate(point, gradient) =
            let x, off = point[0], point[1] - point[0] * point[0]
            gradient[0] <- 2.0 * (1.0 - x) + 400.0 * x * off
            gradient[1] <- -200.0 * off
            -(1.0 - x) * (1.0 - x) - 100.0 * off * off
    }

let private maximum objective =
    Tracker(objective, Effort.Single CancellationToken.None).Refit() |> Result.defaultWith failwith

[<Fact>]
let ``A free maximum is found`` () =
    for value in maximum (valley 2.0) do
        Expect.within 1e-4 "coordinate" 1.0 value

[<Fact>]
let ``A bound that binds is met exactly`` () =
    let point = maximum (valley 0.5)
    Assert.Equal(0.5, point[0])
    Expect.within 1e-5 "y" 0.25 point[1]

[<Fact>]
let ``A fit stops when it is cancelled`` () =
    let tracker = Tracker(valley 2.0, Effort.Single(CancellationToken true))
    Assert.Throws<OperationCanceledException>(fun () -> tracker.Refit() |> ignore) |> ignore

[<Fact>]
let ``A likelihood with a cusp at every return reaches the best of them all`` () =
    let window = sp500[1453..2452]
    let report = Fit.Estimate(window, Model.Parse "ged")
    let k = (report.Parameters |> Array.find (fun parameter -> parameter.Name = "k")).Value
    Assert.InRange(k, 0.5, 0.9)

    // For a given location and k, the GED's best scale has a closed form.
    let profile (mu: float) =
        let scale = (k * Array.averageBy (fun r -> abs (r - mu) ** k) window) ** (1.0 / k)
        1000.0 * (log (k / (2.0 * scale)) - MathNet.Numerics.SpecialFunctions.GammaLn(1.0 / k) - 1.0 / k)

    Expect.within 1e-6 "log-likelihood" (window |> Array.map profile |> Array.max) report.LogLikelihood.Value
    Assert.Contains(report.Notes, fun note -> note.Contains "kink")

[<Theory; InlineData("fiegarch", "egarch"); InlineData("aparch", "gjr"); InlineData("gjr", "garch")>]
[<Trait("Category", "Long")>]
let ``A model fits at least as well as one that it nests`` (wide: string, narrow: string) =
    let series = Data.research "jse-top40"
    let returns = series.Returns[.. series.LastUpTo "2012-12-31"]
    let logLikelihood name = fst ((fitted $"{name}-ged" returns).Evidence().LogLikelihood.Value)
    Assert.True(logLikelihood wide > logLikelihood narrow - 1e-3)
