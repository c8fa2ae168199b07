/// Tests of expected shortfall. Both are one-sided: they reject an ES that is too low.
module internal VarReports.Numerics.Shortfall

[<Literal>]
let Z2 = "acerbi-szekely-z2"

[<Literal>]
let McNeilFrey = "mcneil-frey"

/// One simulated history: its number of violations, and the sum of as many centred unit exponentials.
[<Struct>]
type TailDraw = { Count: float; Noise: float }

/// Histories with at least one violation, since Z2 applies to no others.
let tailDraws (random: SeededRandom) (days: int) (level: float) : TailDraw[] =
    let rate = -log(1.0 - level)
    let any = 1.0 - pown (1.0 - level) days

    Array.init NullDistribution.Draws (fun _ ->
        let first = min (days - 1) (int (-log(1.0 - any * random.Uniform()) / rate))

        let count = 1 + (NullDistribution.drawViolations random (days - 1 - first) level).Length

        let mutable noise = 0.0

        for _ in 1..count do
            noise <- noise + random.Exponential() - 1.0

        { Count = float count; Noise = noise })

/// Z2 = 1 − Σ Iₜ lossₜ/ESₜ / (nα). The forecasts give only two points of the tail, so under the null a loss passes
/// VaR by an exponential amount with mean ES − VaR. Then loss/ES has mean 1 and sd 1 − VaR/ES.
let acerbiSzekely (draws: TailDraw[]) (level: float) (var: float[]) (es: float[]) (ratios: float[]) : TestResult =
    let expected = float var.Length * level
    let total = Array.sum ratios

    let spread = sqrt (Array.average (Array.map2 (fun v e -> pown (1.0 - v / e) 2) var es))

    let z = (total - expected) / sqrt (expected * (1.0 - level + spread * spread))

    let totals = Simulated(draws |> Array.map (fun draw -> draw.Count + spread * draw.Noise))

    let simulated = NullDistribution.pValue totals total
    TestResult(Z2, Some(1.0 - total / expected), Some(PValue.normalAbove z), Some simulated, None)

let private studentised (count: float) (sum: float) (squares: float) : float =
    sum / sqrt (max 0.0 (squares - sum * sum / count) * count / (count - 1.0))

/// The t-ratio of the exceedance residuals loss/ES − 1, with a bootstrap of the centred residuals.
let mcNeilFrey (random: SeededRandom) (ratios: float[]) : TestResult =
    let fewest, resamples = 5, 999

    if ratios.Length < fewest then
        TestResult.NotApplicable(McNeilFrey, $"Needs at least {fewest} violations.")
    elif not (Serial.varies ratios) then
        TestResult.NotApplicable(McNeilFrey, "Every violation is the same multiple of its ES.")
    else
        let count = float ratios.Length
        let residuals = Serial.centred ratios

        let sd = sqrt (Array.sumBy (fun residual -> residual * residual) residuals / (count - 1.0))

        let observed = (Array.average ratios - 1.0) * sqrt count / sd

        let resample (_: int) =
            let mutable sum = 0.0
            let mutable squares = 0.0

            for _ in 1 .. residuals.Length do
                let residual = residuals[random.Below residuals.Length]
                sum <- sum + residual
                squares <- squares + residual * residual

            studentised count sum squares

        let bootstrapped = NullDistribution.pValue (Simulated(Array.init resamples resample)) observed

        TestResult(McNeilFrey, Some observed, Some(PValue.normalAbove observed), Some bootstrapped, None)
