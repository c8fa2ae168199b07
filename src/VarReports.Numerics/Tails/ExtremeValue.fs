namespace VarReports.Numerics

open System

module internal ExtremeValue =
    /// The fewest excesses or block maxima that are fitted.
    [<Literal>]
    let FewestValues = 10

    /// (x^(−ξ) − 1)/ξ, which is −log x at ξ = 0.
    let growth (xi: float) (x: float) : float =
        let half = -0.5 * xi * log x
        -log x * exp half * (if half = 0.0 then 1.0 else sinh half / half)

    /// log(1 + w)/w and its derivative, by their series where the formulas cancel.
    let inline logRatio (w: Lanes) : struct (Lanes * Lanes) =
        let ratio = logs (Lanes.One + w) / w
        let slope = (Lanes.One / (Lanes.One + w) - ratio) / w
        let mutable series = Lanes.Zero
        let mutable seriesSlope = Lanes.Zero

        for k in 8..-1..1 do
            seriesSlope <- -series - w * seriesSlope
            series <- lanes (1.0 / float k) - w * series

        let small = below (sizes w) (lanes 0.01)
        struct (choose small series ratio, choose small seriesSlope slope)

/// The likelihood of the generalised Pareto distribution (coordinates log σ, ξ) or of the generalised extreme value
/// distribution (log σ, ξ, μ). With y = (x − μ)/σ and t = log(1 + ξy)/ξ, log f = −log σ − (1 + ξ)t, less exp(−t)
/// for maxima.
[<Sealed>]
type internal ExtremeLikelihood(ofMaxima: bool, capacity: int) =
    let size = if ofMaxima then 3 else 2
    let values = padded capacity
    let logDensities = padded capacity
    let mutable count = 0
    let mutable scale = 1.0
    let mutable centre = 0.0

    let evaluate (point: float[]) (gradient: float[]) =
        let xi, precision = point[1], exp -point[0]
        let location = if ofMaxima then point[2] else 0.0
        let mutable sum = Lanes.Zero
        let mutable byLogScale = Lanes.Zero
        let mutable byXi = Lanes.Zero
        let mutable byY = Lanes.Zero

        for vector in 0 .. (count + Width - 1) / Width - 1 do
            let mask = live (vector * Width) count
            let y = only mask ((load values (vector * Width) - lanes location) * precision)
            let struct (ratio, ratioSlope) = ExtremeValue.logRatio (y * xi)
            let t = y * ratio
            let tail = if ofMaxima then exps -t else Lanes.Zero
            let byT = only mask (tail - lanes (1.0 + xi))
            let slope = byT / mulAdd y (lanes xi) Lanes.One
            let logDensity = only mask (t * -(1.0 + xi) - tail - lanes point[0])
            store logDensities (vector * Width) logDensity
            sum <- sum + logDensity
            byLogScale <- byLogScale - slope * y
            byXi <- byXi + byT * y * y * ratioSlope - t
            byY <- byY + slope

        gradient[0] <- total byLogScale - float count
        gradient[1] <- total byXi

        if ofMaxima then
            gradient[2] <- -precision * total byY

        total sum

    /// Takes the sample in a unit in which σ is near 1 and μ near 0.
    member _.Load(sample: float[], location: float, unit: float) : unit =
        count <- sample.Length
        centre <- location
        scale <- unit

        for index in 0 .. count - 1 do
            values[index] <- (sample[index] - location) / unit

    member _.Sigma(point: float[]) : float = scale * exp point[0]
    member _.Mu(point: float[]) : float = centre + scale * point[2]

    member this.Parameters(point: float[]) : (string * float)[] =
        [|
            if ofMaxima then
                "mu", this.Mu point
            "sigma", this.Sigma point
            "xi", point[1]
        |]

    interface ILikelihood with
        // Below ξ = −½ maximum likelihood is irregular.
        member val Coordinates: Coordinate[] =
            Array.take
                size
                [|
                    Coordinate.between "sigma" -6.0 3.0
                    Coordinate.between "xi" -0.5 2.0
                    Coordinate.between "mu" -10.0 10.0
                |]

        member _.Ground(_: float[]) : Ground = Smooth
        member val Starts: float[][] = [| Array.zeroCreate size |]
        member _.Evaluate(point: float[], gradient: float[]) : float = evaluate point gradient
        member this.Parameters(point: float[]) : (string * float)[] = this.Parameters point

        member _.Contributions(point: float[]) : float[] =
            evaluate point (Array.zeroCreate size) |> ignore
            Array.init count (fun index -> logDensities[index] - Math.Log scale)

    member this.Evidence(point: float[]) : Evidence =
        { Evidence.ofResiduals [||] with Steps = [ { Prefix = ""; Likelihood = this; Point = point } ] }
