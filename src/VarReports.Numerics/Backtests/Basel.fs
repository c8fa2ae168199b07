namespace VarReports.Numerics

open MathNet.Numerics.Distributions

/// The Basel zone of the number of violations in 250 days.
type TrafficLight =
    /// A correct model has this many or fewer with a probability below 95%: at the 1% level, 0 to 4.
    | Green = 0
    /// That probability is from 95% to 99.99%: at the 1% level, 5 to 9.
    | Yellow = 1
    /// That probability is 99.99% or more: at the 1% level, 10 or more.
    | Red = 2

/// The Basel figures for each evaluated day.
[<Sealed>]
type BaselSeries internal (violations: float[], yellowFrom: int, redFrom: int, capital: float[]) =
    /// The violations in the 250 days that end on each day; NaN on the first 249.
    member _.Violations: float[] = violations

    /// The fewest violations that are in the yellow zone at this level.
    member _.YellowFrom: int = yellowFrom

    /// The fewest violations that are in the red zone at this level.
    member _.RedFrom: int = redFrom

    /// The daily capital charge; NaN on the first 250 days. Empty unless the level is 1% and there are more days.
    member _.Capital: float[] = capital

module internal Basel =
    [<Literal>]
    let Year = 250

    [<Literal>]
    let private Quarter = 60

    let hasCapital (level: float) : bool = abs (level - 0.01) < 1e-12

    /// The fewest violations whose cumulative probability reaches the given one. No violation is always green.
    let private zoneStart (level: float) (probability: float) : int =
        Seq.find (fun count -> Binomial.CDF(level, Year, float count) >= probability) (seq { 1..Year })

    let private multiplier (violations: float) : float =
        match int violations with
        | count when count < 5 -> 3.0
        | 5 -> 3.4
        | 6 -> 3.5
        | 7 -> 3.65
        | 8 -> 3.75
        | 9 -> 3.85
        | _ -> 4.0

    /// Capital is max(yesterday's VaR, multiplier × the mean VaR of the last 60 days), from what was known yesterday.
    let series (level: float) (var: float[]) (cumulativeViolations: int[]) : BaselSeries =
        let inYear (day: int) =
            if day < Year - 1 then nan
            elif day = Year - 1 then float cumulativeViolations[day]
            else float (cumulativeViolations[day] - cumulativeViolations[day - Year])

        let violations = Array.init var.Length inYear

        let capital =
            if hasCapital level && var.Length > Year then
                let totals = Array.scan (+) 0.0 var

                Array.init var.Length (fun day ->
                    if day < Year then
                        nan
                    else
                        let meanVar = (totals[day] - totals[day - Quarter]) / float Quarter
                        max var[day - 1] (multiplier violations[day - 1] * meanVar))
            else
                [||]

        BaselSeries(violations, zoneStart level 0.95, zoneStart level 0.9999, capital)

    /// The zone of the last 250 days, if there are so many.
    let lastZone (basel: BaselSeries) : TrafficLight option =
        match Array.last basel.Violations with
        | count when count >= float basel.RedFrom -> Some TrafficLight.Red
        | count when count >= float basel.YellowFrom -> Some TrafficLight.Yellow
        | count when count >= 0.0 -> Some TrafficLight.Green
        | _ -> None
