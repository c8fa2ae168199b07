/// The linear recursion hₜ = ω + a(εₜ₋₁)·newsₜ₋₁ + β·hₜ₋₁, where a is Down after a fall and Up otherwise.
/// The pre-sample news counts half as each.
module internal VarReports.Numerics.Threshold

open System

[<Struct>]
type Coefficients = { Omega: float; Up: float; Down: float; Beta: float }

/// The derivatives of the objective by the coefficients and the two pre-sample values.
[<Struct>]
type Slopes = { By: Coefficients; ByFirstNews: float; ByFirstLevel: float }

/// x ← x + β·(the x before it), over `count` values from `first` in steps of `stride`, with `before` ahead of them.
/// Four values are done at a time, so that only one multiply-add in four waits for the last.
let inline private accumulate
    (beta: float)
    (before: float)
    (values: float[])
    (first: int)
    (stride: int)
    (count: int)
    : unit =
    let inline carry (earlier: float) (own: float) = Double.MultiplyAddEstimate(beta, earlier, own)
    let fourth = beta * beta * beta * beta
    let mutable last = before
    let mutable t = first

    for _ in 1 .. count / 4 do
        let a, b, c, d = values[t], values[t + stride], values[t + 2 * stride], values[t + 3 * stride]
        let next = carry last a
        let afterNext = carry next b
        values[t] <- next
        values[t + stride] <- afterNext
        values[t + 2 * stride] <- carry afterNext c
        last <- Double.MultiplyAddEstimate(fourth, last, carry (carry (carry a b) c) d)
        values[t + 3 * stride] <- last
        t <- t + 4 * stride

    for _ in 1 .. count % 4 do
        last <- carry last values[t]
        values[t] <- last
        t <- t + stride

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

    member _.Forward
        (coefficients: Coefficients, residuals: float[], count: int, newsBefore: float, levelBefore: float)
        : unit =
        c <- coefficients
        firstNews <- newsBefore
        firstLevel <- levelBefore
        let omega, up, down, beta, levels = lanes c.Omega, lanes c.Up, lanes c.Down, c.Beta, levels

        eachVector count (fun t ->
            store levels (t + 1) (mulAdd (choose (negative (load residuals t)) down up) (load news t) omega))

        levels[0] <- c.Omega + 0.5 * (c.Up + c.Down) * firstNews + beta * firstLevel
        accumulate beta levels[0] levels 1 1 count

    member _.Reverse(residuals: float[], count: int) : Slopes =
        let beta, slopes = c.Beta, slopes
        Array.Clear(slopes, count, 2 * Width)
        accumulate beta 0.0 slopes (count - 1) -1 count
        let carried = slopes[0]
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
