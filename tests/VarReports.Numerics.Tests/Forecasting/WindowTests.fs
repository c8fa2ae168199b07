/// Windows, refits and failed fits, mostly through `normal`, whose forecast has a closed form.
module VarReports.Numerics.Tests.WindowTests

open System
open Xunit
open VarReports.Numerics
open VarReports.Numerics.Tests.Subjects

let private z = 2.3263478740408408

let private normalVar (window: float[]) =
    let mean = Array.average window
    z * sqrt (Array.averageBy (fun r -> (r - mean) ** 2.0) window) - mean

let private check (plan: ForecastPlan) (days: int list) (window: int -> float[]) =
    let found = run "normal" sp500[..899] plan |> cell Tail.Left 0.01
    let forecasts = Array.append found.Var [| found.NextVar.Value |]
    Assert.Equal(days.Length, forecasts.Length)

    days
    |> List.iteri (fun i day -> Expect.relative 5e-4 $"day {day}" (normalVar (window day)) forecasts[i])

[<Fact>]
let ``A moving window ends the day before`` () =
    check (ForecastPlan(WindowLength = 300)) [ 300..900 ] (fun day -> sp500[day - 300 .. day - 1])

[<Fact>]
let ``An expanding window reaches back before the first evaluated day`` () =
    let plan =
        ForecastPlan(Window = WindowKind.Expanding, WindowLength = 100, FirstDay = 400, LastDay = 700)

    check plan [ 400..701 ] (fun day -> sp500[.. day - 1])

[<Fact>]
let ``In-sample, the evaluated days are the fitted ones`` () =
    check (ForecastPlan(Window = WindowKind.InSample, FirstDay = 400, LastDay = 700)) [ 400..701 ] (fun _ ->
        sp500[400..700])

[<Fact>]
let ``Excluded days leave each window after it is cut`` () =
    let kept day =
        [|
            for t in day - 300 .. day - 1 do
                if t < 350 || t > 449 then
                    sp500[t]
        |]

    check (ForecastPlan(WindowLength = 300, ExcludedDays = [| 350..449 |])) [ 300..900 ] kept

[<Fact>]
let ``Between refits the parameters stay`` () =
    let fittedOn day = day - (day - 300) % 7

    check (ForecastPlan(WindowLength = 300, Refit = 7)) [ 300..900 ] (fun day ->
        sp500[fittedOn day - 300 .. fittedOn day - 1])

[<Fact>]
let ``Between refits the filter takes in each new day`` () =
    let forecast = run "garch-normal" sp500[..1099] (ForecastPlan(Refit = 500))
    let p = Map [ for path in forecast.Parameters -> path.Name, Array.exactlyOne path.Values ]

    (cell Tail.Left 0.01 forecast).Var
    |> Array.iteri (fun i var ->
        let squares = sp500[i .. i + 999] |> Array.map (fun r -> (r - p["mu"]) ** 2.0)
        let next variance square = p["omega"] + p["alpha"] * square + p["beta"] * variance
        let presample = Array.average squares
        Expect.relative 1e-9 $"day {i}" (z * sqrt (Array.fold next (next presample presample) squares) - p["mu"]) var)

[<Fact>]
let ``A failed fit keeps the last good parameters and is counted, across blocks too`` () =
    // Windows that lie wholly in the halt are those of days 300 to 400, and a block starts on day 350.
    let returns = Array.concat [ sp500[..199]; Array.zeroCreate 200; sp500[200..299] ]
    let forecast = run "hs" returns (ForecastPlan(WindowLength = 100, Levels = [| 0.001 |]))
    Assert.Equal<int[]>([| 300..400 |], forecast.FailedFits |> Array.map _.Day)
    Assert.All(forecast.FailedFits, fun failed -> Assert.Contains("constant", failed.Reason))

    // The last good window holds one return and 99 zeros.
    let tail = if sp500[199] < 0.0 then Tail.Left else Tail.Right

    for var in (cell tail 0.001 forecast).Var[199..300] do
        Expect.relative 1e-9 "VaR" (0.901 * abs sp500[199]) var

[<Fact>]
let ``One model's failure leaves the others alone`` () =
    let models = [| Model.Parse "gpd99"; Model.Parse "hs" |]
    let forecasts = ForecastJob(sp500[..199], models, ForecastPlan(WindowLength = 100)).Run()
    Assert.Contains("the fit needs 10", forecasts[0].Failure)
    Assert.Equal(100, forecasts[0].FailureDay.Value)
    Assert.Equal(100, (cell Tail.Left 0.01 forecasts[1]).Var.Length)

[<Fact>]
let ``Constant and short series are refused with their cause`` () =
    let refusal returns =
        Assert.Throws<ArgumentException>(fun () -> run "hs" returns (ForecastPlan()) |> ignore).Message

    Assert.Contains("constant", refusal (Array.zeroCreate 2000))
    Assert.Contains("has 500 returns, and a window of 1000 days", refusal sp500[..499])
