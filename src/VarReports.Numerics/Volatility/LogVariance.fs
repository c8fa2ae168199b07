/// What EGARCH and FIEGARCH share: the news ω + α(|z| − E|z|) + γz that drives h = log σ², where z = ε·exp(−h/2).
/// The recursions subtract the normal's E|z| and let ω absorb the difference, so that they need not know the
/// distribution. The reported ω is that for the fitted distribution's E|z|.
module internal VarReports.Numerics.LogVariance

open System

/// √(2/π)
[<Literal>]
let private NormalMeanSize = 0.7978845608028654

/// The first three coordinates.
let newsCoordinates: Coordinate[] =
    [|
        Coordinate.between "omega" -5.0 5.0
        Coordinate.between "alpha" 0.0 2.0
        Coordinate.between "gamma" -1.0 1.0
    |]

/// Before the sample |z| = 1, with either sign.
let firstNews (point: float[]) : float = point[0] + point[1] * (1.0 - NormalMeanSize)

/// The news of day t is Intercept + responses[t]·exp(−hₜ/2).
let intercept (point: float[]) : float = point[0] - point[1] * NormalMeanSize

/// Writes α|ε| + γε.
let writeResponses (work: Workspace) (point: float[]) (responses: float[]) : unit =
    eachVector work.Count (fun t ->
        let residual = load work.Residuals t
        store responses t (sizes residual * point[1] + residual * point[2]))

/// From the complete ∂ℓ/∂hₜ, with zeros after the last: writes the news' three derivatives and adds to ByResidual.
let reverseNews (work: Workspace) (point: float[]) (precisions: float[]) (byLevel: float[]) (gradient: float[]) : unit =
    let mutable byOmega = Lanes.Zero
    let mutable byAlpha = Lanes.Zero
    let mutable byGamma = Lanes.Zero

    for vector in 0 .. (work.Count + Width - 1) / Width - 1 do
        let t = vector * Width
        let next = load byLevel (t + 1)
        let residual = load work.Residuals t
        let byResponse = only (live t work.Count) (next * load precisions t)
        byOmega <- byOmega + next
        byAlpha <- mulAdd byResponse (sizes residual) byAlpha
        byGamma <- mulAdd byResponse residual byGamma
        let response = mulAdd (signs residual) (lanes point[1]) (lanes point[2])
        store work.ByResidual t (mulAdd byResponse response (load work.ByResidual t))

    gradient[0] <- total byOmega + byLevel[0]
    gradient[1] <- total byAlpha - NormalMeanSize * gradient[0] + byLevel[0]
    gradient[2] <- total byGamma

/// `memory` is the sum of the coefficients of past h.
let parameters (fit: VolatilityFit) (memory: float) : (string * float)[] =
    let point = fit.Point
    let meanSize = 2.0 * fit.Law.Value.HalfMoment(Tail.Left, 1.0)

    [|
        "omega", intercept point + point[1] * meanSize + (1.0 - memory) * 2.0 * Math.Log fit.Scale
        "alpha", point[1]
        "beta", point[3]
        "gamma", point[2]
    |]
