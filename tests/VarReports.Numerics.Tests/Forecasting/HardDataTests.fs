/// Every model gives believable forecasts or a named reason.
module VarReports.Numerics.Tests.HardDataTests

open System
open Xunit
open VarReports.Numerics
open VarReports.Numerics.Tests.Subjects

let models = theory onePerPart

let private finishes (name: string) (returns: float[]) (plan: ForecastPlan) =
    let forecast = run name returns plan
    let largest = Array.max (Array.map abs returns)
    Assert.All(forecast.FailedFits, fun failed -> Assert.NotEmpty failed.Reason)
    Assert.True(forecast.Cells.Length > 0 || not (String.IsNullOrEmpty forecast.Failure))

    for one in forecast.Cells do
        Assert.NotEmpty one.Var
        Assert.All(one.Var, fun var -> Assert.InRange(var, -largest, 10.0 * largest))
        Assert.True(Array.forall Double.IsFinite one.Es && one.Es.Length > 0 || not (isNull one.Note))

    forecast

[<Theory; MemberData(nameof models)>]
let ``The JSE volatility index, with 5% zero returns`` (name: string) =
    Assert.Null (finishes name (Data.research "jse-savi").Returns (ForecastPlan(Refit = 20))).Failure

[<Theory; MemberData(nameof models)>]
let ``40% zero returns and a 60-day halt`` (name: string) =
    let random = SeededRandom 3
    let thin day r = if random.Uniform() < 0.4 || (day >= 550 && day < 610) then 0.0 else r

    finishes name (Array.mapi thin sp500[..699]) (ForecastPlan(WindowLength = 500, Refit = 10))
    |> ignore

[<Theory; MemberData(nameof models)>]
let ``October 1987`` (name: string) =
    let series = Data.sample "nasdaq100"
    let plan = ForecastPlan(WindowLength = 400, FirstDay = series.FirstFrom "1987-10-01")
    Assert.Null (finishes name series.Returns[.. series.LastUpTo "1987-11-30"] plan).Failure

[<Theory; MemberData(nameof models)>]
let ``Windows of 100 days`` (name: string) =
    finishes name sp500[1900..2499] (ForecastPlan(WindowLength = 100, Refit = 5)) |> ignore

[<Theory; InlineData("fiegarch-normal"); InlineData("fiegarch-t")>]
let ``A filter that runs away between refits is refitted early, and says so`` (name: string) =
    // Left alone in the rally of January 2018, these fall to a twentieth of GARCH's VaR or less.
    let returns, plan = sp500[3404..4603], ForecastPlan(Refit = 25)
    let forecast = finishes name returns plan
    let garch = (run "garch-t" returns plan |> cell Tail.Left 0.01).Var
    Assert.All(Array.map2 (/) (cell Tail.Left 0.01 forecast).Var garch, fun ratio -> Assert.InRange(ratio, 0.2, 3.0))
    Assert.Contains(forecast.FailedFits, fun failed -> failed.Reason.Contains "refitted early")
