/// Tests that a sample follows a law. They take the law's CDF at each value, which is uniform if it does.
module internal VarReports.Numerics.GoodnessOfFit

open System
open MathNet.Numerics

/// P(K > x) = 2 Σ (−1)ʲ⁻¹ exp(−2j²x²). Below 0.2 it is 1 to twelve digits.
let kolmogorovPValue (x: float) : float =
    if x < 0.2 then
        1.0
    else
        2.0 * Seq.sumBy (fun j -> pown -1.0 (j - 1) * exp (-2.0 * pown (float j * x) 2)) (seq { 1..30 })

/// The limiting law of A², to 2e-5: Marsaglia and Marsaglia's approximation, then the tail's expansion.
let andersonDarlingPValue (x: float) : float =
    if x < 2.0 then
        let series = Polynomial.Evaluate(x, 2.00012, 0.247105, -0.0649821, 0.0347962, -0.011672, 0.00168691)

        1.0 - exp (-1.2337141 / x) / sqrt x * series
    elif x < 4.0 then
        1.0 - exp (-exp(Polynomial.Evaluate(x, 1.0776, -2.30695, 0.43424, -0.082433, 0.008056, -0.0003146)))
    else
        // A² is Σ χ²ⱼ/(j(j + 1)), and far out its first term decides: √3 P(χ² > 2x)(1 + 11/(36x) + …).
        sqrt 3.0 * PValue.chiSquare 1 (2.0 * x) * (1.0 + 11.0 / (36.0 * x))

let private kolmogorovSmirnov (name: string) (sorted: float[]) : TestResult =
    let count = float sorted.Length

    let distance =
        sorted
        |> Array.mapi (fun index p -> max (float (index + 1) / count - p) (p - float index / count))
        |> Array.max

    // Stephens' scaling makes the limiting law good for short samples too.
    TestResult.Of(name, distance, kolmogorovPValue ((sqrt count + 0.12 + 0.11 / sqrt count) * distance))

let private andersonDarling (name: string) (sorted: float[]) : TestResult =
    let count = float sorted.Length

    // A CDF that has rounded to 0 or 1 counts as the nearest value that has not.
    let term (index: int) (p: float) =
        let weight = float (2 * index + 1)

        weight * log (max p Double.Epsilon) + (2.0 * count - weight) * log (max (1.0 - p) 1e-16)

    let statistic = -count - Array.sum (Array.mapi term sorted) / count
    TestResult.Of(name, statistic, andersonDarlingPValue statistic)

/// Twenty equally likely bins, or as many as expect five values each.
let private pearson (name: string) (probabilities: float[]) : TestResult =
    let bins = min 20 (probabilities.Length / 5)
    let counts = Array.zeroCreate<float> bins

    for p in probabilities do
        let bin = Math.Clamp(int (p * float bins), 0, bins - 1)
        counts[bin] <- counts[bin] + 1.0

    let expected = float probabilities.Length / float bins
    PValue.chiSquareTest name (bins - 1) (Array.sumBy (fun count -> pown (count - expected) 2 / expected) counts)

/// The p-values take the law as known. With estimated parameters they are too high.
let tests (probabilities: float[]) : TestResult[] =
    let sorted = Array.sort probabilities

    [|
        for name, test in
            [
                "kolmogorov-smirnov", kolmogorovSmirnov
                "anderson-darling", andersonDarling
                "chi-square", pearson
            ] do
            if sorted.Length < 10 then
                TestResult.NotApplicable(name, "Needs at least 10 values.")
            elif not (Array.forall Double.IsFinite sorted) then
                TestResult.NotApplicable(name, "The fitted distribution function could not be evaluated.")
            else
                test name sorted
    |]
