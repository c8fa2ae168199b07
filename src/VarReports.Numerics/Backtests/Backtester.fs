namespace VarReports.Numerics

open System
open System.Runtime.InteropServices

/// <summary>
/// Runs every backtest on forecasts of one length and level. Making one works out the tests' finite-sample laws,
/// which costs as much as some dozens of backtests: keep it for all models and both tails. It is immutable, so
/// threads may share it.
/// </summary>
/// <param name="days">The number of evaluated days.</param>
/// <param name="level">The tail probability, such as 0.01.</param>
/// <param name="dqLags">The lagged hits in the DQ regression.</param>
/// <param name="costOfCapital">The daily cost of capital in the firm's loss.</param>
/// <param name="seed">Decides every simulated p-value.</param>
[<Sealed>]
type Backtester
    (
        days: int,
        level: float,
        [<Optional; DefaultParameterValue(4)>] dqLags: int,
        [<Optional; DefaultParameterValue(0.0001)>] costOfCapital: float,
        [<Optional; DefaultParameterValue(1)>] seed: int
    ) =
    do
        Levels.check level

        if days < 1 || dqLags < 1 || not (costOfCapital >= 0.0 && Double.IsFinite costOfCapital) then
            raise (ArgumentException "Days and DQ lags must be positive, and the cost of capital 0 or more.")

    let expected = float days * level
    let noViolations = "There are no violations."

    /// Set when the sample can say nothing about the pattern of violations.
    let tooShort =
        if expected < 1.0 + 1e-9 then
            Some $"Too few days: at this level, {days} days are expected to hold at most one violation."
        else
            None

    let kupiecNull = Coverage.kupiecNull days level
    let firstFailureNull = Coverage.firstFailureNull days level
    let riskMapNull = Coverage.riskMapNull (SeededRandom seed) days level
    let tailDraws = Shortfall.tailDraws (SeededRandom seed) days level

    let durationNulls =
        if tooShort.IsSome then [||] else Durations.simulatedNulls (SeededRandom seed) days level

    // The outcomes to enumerate grow with the expected violations, and past 5,000 the χ² law is as good.
    let markovNulls = if expected <= 5000.0 then Some(Markov.exactNulls days level) else None

    let coverageTests (violations: int[]) =
        [|
            NullDistribution.chiSquareTest "kupiec" 1 kupiecNull (Coverage.kupiec days level violations.Length)

            match tooShort with
            | Some reason -> TestResult.NotApplicable("binomial-z", reason)
            | None ->
                let z = Coverage.binomialZ days level violations.Length
                TestResult.Of("binomial-z", z, PValue.normalTwoSided z)

            match Array.tryHead violations with
            | Some first -> NullDistribution.chiSquareTest "tuff" 1 firstFailureNull (Coverage.firstFailure level first)
            | None -> TestResult.NotApplicable("tuff", noViolations)
        |]

    let countSuperViolations (series: VarSeries) =
        if series.SuperVar.Length = 0 then
            Error "There is no VaR forecast at a fifth of the level."
        elif Array.forall2 (>=) series.SuperVar series.Var then
            Ok(
                series.ViolationDays
                |> Array.sumBy (fun day -> if series.Losses[day] > series.SuperVar[day] then 1 else 0)
            )
        else
            Error "On some days the VaR at a fifth of the level is missing, or below the VaR."

    let riskMapTest (violations: int) (superViolations: Result<int, string>) =
        match superViolations with
        | Ok count ->
            NullDistribution.chiSquareTest "risk-map" 2 riskMapNull (Coverage.riskMap days level violations count)
        | Error reason -> TestResult.NotApplicable("risk-map", reason)

    let trafficLightTest (basel: BaselSeries) =
        match Basel.lastZone basel with
        | Some zone ->
            let note = $"{zone} zone, from the violations in the last {Basel.Year} days. A zone has no p-value."

            TestResult("traffic-light", Some(Array.last basel.Violations), None, None, Some note)
        | None -> TestResult.NotApplicable("traffic-light", $"Needs {Basel.Year} days.")

    let markovTests (violations: int[]) =
        let runs = Markov.runsOf days violations

        let test (name: string) (degrees: int) (distribution: NullDistribution option) (statistic: float) =
            match distribution with
            | _ when violations.Length = 0 -> TestResult.NotApplicable(name, noViolations)
            | _ when violations.Length = days -> TestResult.NotApplicable(name, "Every day is a violation.")
            | Some exact -> NullDistribution.chiSquareTest name degrees exact statistic
            | None ->
                let note = "With over 5,000 violations expected, the asymptotic p-value stands for the exact one."

                TestResult(name, Some statistic, Some(PValue.chiSquare degrees statistic), None, Some note)

        [|
            test "independence" 1 (Option.map fst markovNulls) (Markov.independence days runs)
            test "christoffersen" 2 (Option.map snd markovNulls) (Markov.conditionalCoverage days level runs)
        |]

    let dynamicQuantileTests (series: VarSeries) =
        match tooShort with
        | _ when series.ViolationDays.Length = 0 -> DynamicQuantile.notApplicable noViolations
        | Some reason -> DynamicQuantile.notApplicable reason
        | None -> DynamicQuantile.tests dqLags level series.Var series.ViolationDays

    let durationTests (violations: int[]) =
        let notApplicable (reason: string) =
            Durations.tests |> Array.map (fun (name, _) -> TestResult.NotApplicable(name, reason))

        match tooShort with
        | _ when violations.Length < Durations.FewestViolations ->
            notApplicable $"Too few durations: needs at least {Durations.FewestViolations} violations."
        | Some reason -> notApplicable reason
        | None ->
            Durations.statistics days level violations
            |> Array.map3
                (fun (name, degrees) -> NullDistribution.chiSquareTest name degrees)
                Durations.tests
                durationNulls

    let shortfallTests (series: VarSeries) =
        let notApplicable (reason: string) =
            [| Shortfall.Z2; Shortfall.McNeilFrey |]
            |> Array.map (fun name -> TestResult.NotApplicable(name, reason))

        match series.UsableEs with
        | Error reason -> notApplicable reason
        | Ok _ when series.ViolationDays.Length = 0 -> notApplicable noViolations
        | Ok es ->
            let ratios = series.ViolationDays |> Array.map (fun day -> series.Losses[day] / es[day])

            [|
                Shortfall.acerbiSzekely tailDraws level series.Var es ratios
                Shortfall.mcNeilFrey (SeededRandom seed) ratios
            |]

    /// Backtests one model's forecasts, which must have this backtester's days and level.
    member _.Run(series: VarSeries) : BacktestResult =
        if series.Days <> days || series.Level <> level then
            raise (ArgumentException "The forecasts must have the days and the level that the backtester was made for.")

        let violations = series.ViolationDays
        let superViolations = countSuperViolations series
        let basel = series.Basel()

        let tests =
            Array.concat
                [
                    coverageTests violations
                    [| riskMapTest violations.Length superViolations; trafficLightTest basel |]
                    markovTests violations
                    dynamicQuantileTests series
                    durationTests violations
                    shortfallTests series
                ]

        let losses = Losses.averages costOfCapital series basel
        BacktestResult(series, Result.toOption superViolations, Basel.lastZone basel, tests, losses)
