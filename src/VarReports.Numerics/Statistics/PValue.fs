/// Tail probabilities of the laws that test statistics follow, accurate far into the tail.
module internal VarReports.Numerics.PValue

open MathNet.Numerics

/// P(Z > z) for a standard normal Z.
let normalAbove (z: float) : float = 0.5 * SpecialFunctions.Erfc(z / Constants.Sqrt2)

/// P(|Z| > |z|).
let normalTwoSided (z: float) : float = 2.0 * normalAbove (abs z)

let chiSquare (degrees: int) (statistic: float) : float =
    SpecialFunctions.GammaUpperRegularized(0.5 * float degrees, 0.5 * max 0.0 statistic)

/// The Monte Carlo p-value: the observed sample counts as one more draw, so it is never 0.
let simulated (asExtreme: int) (draws: int) : float = float (asExtreme + 1) / float (draws + 1)

let chiSquareTest (name: string) (degrees: int) (statistic: float) : TestResult =
    TestResult.Of(name, statistic, chiSquare degrees statistic)
