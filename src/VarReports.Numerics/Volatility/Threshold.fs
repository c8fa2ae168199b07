/// The linear recursion hₜ = ω + a(εₜ₋₁)·newsₜ₋₁ + β·hₜ₋₁, where a is Down after a fall and Up otherwise.
/// The pre-sample news counts half as each.
module internal VarReports.Numerics.Threshold

open System

[<Struct>]
type Coefficients = { Omega: float; Up: float; Down: float; Beta: float }

/// The derivatives of the objective by the coefficients and the two pre-sample values.
[<Struct>]
type Slopes = { By: Coefficients; ByFirstNews: float; ByFirstLevel: float }

[<Sealed>]
type Recursion(capacity: int) =
    let news = padded capacity
    let levels = padded capacity
    let slopes = padded capacity
    let mutable c = Unchecked.defaultof<Coefficients>
    let mutable firstNews = 0.0
    let mutable firstLevel = 0.0

    /// The input of Forward.
    member _.News: float[] = news

    /// hₜ, with one more day than the news.
    member _.Levels: float[] = levels

    /// The derivatives by hₜ going into Reverse, and by the news coming out.
    member _.Slopes: float[] = slopes

    member _.Forward(coefficients: Coefficients, residuals: float[], count: int, newsBefore: float, levelBefore: float) : unit =
        c <- coefficients
        firstNews <- newsBefore
        firstLevel <- levelBefore
        let omega, up, down, beta, levels = lanes c.Omega, lanes c.Up, lanes c.Down, c.Beta, levels

        eachVector count (fun t ->
            store levels (t + 1) (mulAdd (choose (negative (load residuals t)) down up) (load news t) omega))

        let mutable level = c.Omega + 0.5 * (c.Up + c.Down) * firstNews + beta * firstLevel
        levels[0] <- level

        for t in 1..count do
            level <- Double.MultiplyAddEstimate(beta, level, levels[t])
            levels[t] <- level

    member _.Reverse(residuals: float[], count: int) : Slopes =
        let beta, slopes = c.Beta, slopes
        Array.Clear(slopes, count, 2 * Width)
        let mutable carried = 0.0

        for t in count - 1 .. -1 .. 0 do
            carried <- Double.MultiplyAddEstimate(beta, carried, slopes[t])
            slopes[t] <- carried

        let mutable byOmega = Lanes.Zero
        let mutable byNews = Lanes.Zero
        let mutable byDown = Lanes.Zero
        let mutable byBeta = Lanes.Zero

        for vector in 0 .. (count + Width - 1) / Width - 1 do
            let t = vector * Width
            let next = load slopes (t + 1)
            let fell = negative (load residuals t)
            let weighted = next * load news t
            byOmega <- byOmega + next
            byNews <- byNews + weighted
            byDown <- byDown + only fell weighted
            byBeta <- mulAdd next (load levels t) byBeta
            store slopes t (next * choose fell (lanes c.Down) (lanes c.Up))

        {
            By =
                {
                    Omega = total byOmega + carried
                    Up = total (byNews - byDown) + 0.5 * carried * firstNews
                    Down = total byDown + 0.5 * carried * firstNews
                    Beta = total byBeta + carried * firstLevel
                }
            ByFirstNews = 0.5 * (c.Up + c.Down) * carried
            ByFirstLevel = beta * carried
        }

    /// After Reverse, when the news is ε²: adds its share to ByResidual.
    member _.AddThroughSquares(work: Workspace) : unit =
        eachVector work.Count (fun t ->
            store work.ByResidual t (mulAdd (load slopes t) (load work.Residuals t * 2.0) (load work.ByResidual t)))
