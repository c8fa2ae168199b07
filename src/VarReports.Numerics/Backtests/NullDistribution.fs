namespace VarReports.Numerics

/// The finite-sample law of a test statistic when the forecasts are right.
[<NoComparison; NoEquality>]
type internal NullDistribution =
    | Enumerated of statistics: float[] * probabilities: float[]
    | Simulated of statistics: float[]

module internal NullDistribution =
    /// With this many draws a simulated p-value near 5% has a standard error of 0.005, and the least is 0.0005.
    [<Literal>]
    let Draws = 1999

    /// P(S ≥ observed). Statistics that differ only by rounding count as equal.
    let pValue (distribution: NullDistribution) (observed: float) : float =
        let least = observed - 1e-9 * (1.0 + abs observed)

        match distribution with
        | Enumerated(statistics, probabilities) ->
            let mutable total = 0.0

            for index in 0 .. statistics.Length - 1 do
                if statistics[index] >= least then
                    total <- total + probabilities[index]

            min 1.0 total
        | Simulated statistics ->
            let asExtreme = Array.sumBy (fun statistic -> if statistic >= least then 1 else 0) statistics

            PValue.simulated asExtreme statistics.Length

    /// A test with both its asymptotic χ² p-value and its finite-sample one.
    let chiSquareTest (name: string) (degrees: int) (distribution: NullDistribution) (statistic: float) : TestResult =
        let exact = pValue distribution statistic
        TestResult(name, Some statistic, Some(PValue.chiSquare degrees statistic), Some exact, None)

    /// The violation days of a correct model, counted from 0: the waits between them are geometric.
    let drawViolations (random: SeededRandom) (days: int) (level: float) : int[] =
        let rate = -log(1.0 - level)
        let violations = ResizeArray()
        let mutable day = floor (random.Exponential() / rate)

        while day < float days do
            violations.Add(int day)
            day <- day + 1.0 + floor (random.Exponential() / rate)

        violations.ToArray()
