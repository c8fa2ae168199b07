/// Engle and Manganelli's conditional autoregressive VaR: VaRₜ = ω + a·|rₜ₋₁| + β·VaRₜ₋₁, where `a` may differ after
/// a rise and after a fall. Each tail and level is a quantile regression of its own.
module internal VarReports.Numerics.Caviar

open System

/// The recursion starts from the empirical quantile of this many first days.
[<Literal>]
let private StartUpDays = 300

/// The check loss is rounded within these distances (in sd) of its kink, in turn. The last changes the loss of a day
/// by at most a quarter of its width, and only on the few days that lie within it.
let private widths: float[] = [| 0.2; 0.03; 0.003 |]

/// Minus the rounded check loss, over √level to put it on a log-likelihood's scale.
/// The coordinates are ω, β, and `a` once (symmetric) or twice.
[<Sealed>]
type QuantileRegression(symmetric: bool, request: Request, capacity: int) =
    let recursion = Threshold.Recursion capacity
    let returns = padded capacity
    let sign = Risk.lossSign request.Tail
    let size = if symmetric then 3 else 4
    let mutable count = 0
    let mutable firstVar = 0.0
    let mutable meanSize = 0.0

    let filter (point: float[]) =
        let c: Threshold.Coefficients =
            { Omega = point[0]; Beta = point[1]; Up = point[2]; Down = point[size - 1] }

        recursion.Forward(c, returns, count, meanSize, firstVar)

    member val Width: float = widths[0] with get, set

    member _.Load(window: float[], scale: float) : unit =
        count <- window.Length
        Sample.rescale window scale returns
        eachVector count (fun t -> store recursion.News t (sizes (load returns t)))
        let early = min count StartUpDays
        meanSize <- sumVectors early (load recursion.News) / float early
        firstVar <- RankedLosses(Sample.sorted (Array.sub returns 0 early), request.Tail).Quantile request.Level

    /// VaRₜ over the scale, with one more day than the window.
    member _.Filter(point: float[]) : float[] =
        filter point
        recursion.Levels

    interface IObjective with
        member val Coordinates: Coordinate[] =
            [| "omega", 0.0, 20.0; "beta", 0.0, 0.999; "rise", -2.0, 5.0; "fall", -2.0, 5.0 |]
            |> Array.take size
            |> Array.map (fun (name, lower, upper) -> { Coordinate.between name lower upper with Step = 1e-3 })

        member _.Ground(_: float[]) : Ground = Smooth

        member _.Starts: float[][] =
            let typical = -MathNet.Numerics.Distributions.Normal.InvCDF(0.0, 1.0, request.Level)

            [|
                for beta in [ 0.9; 0.97; 0.7; 0.998; 0.35 ] do
                    let room = typical * (1.0 - beta)
                    Array.take size [| 0.2 * room; beta; room; room |]
            |]

        member this.Evaluate(point: float[], gradient: float[]) : float =
            filter point
            let width, weight = lanes this.Width, 1.0 / sqrt request.Level

            let loss =
                sumVectors count (fun t ->
                    let excess = load returns t * sign - load recursion.Levels t
                    let clamped = choose (below (sizes excess) width) excess (signs excess * width)
                    let violated = (clamped / width + Lanes.One) * 0.5
                    let slope = violated - lanes request.Level
                    store recursion.Slopes t (slope * weight)
                    slope * excess + (width - clamped * clamped / width) * 0.25)

            let by = recursion.Reverse(returns, count).By
            gradient[0] <- by.Omega
            gradient[1] <- by.Beta
            gradient[size - 1] <- by.Down
            gradient[2] <- if symmetric then by.Up + by.Down else by.Up
            -loss * weight

/// Follows the widest rounding from window to window, and sharpens its peaks on each, which can change their order.
let private regress
    (symmetric: bool)
    (context: Context)
    (request: Request)
    : QuantileRegression * (float[] -> float -> Result<float[], string>) =
    let regression = QuantileRegression(symmetric, request, context.Capacity)
    let tracker = Tracker(regression, context.Effort)
    let optimiser = Optimiser(regression, context.Effort)

    let sharpen (point: float[]) =
        let search = Search point

        for width in widths[1..] do
            regression.Width <- width
            search.Updates <- -1
            optimiser.Maximise(search, 1e-6, Int32.MaxValue)

        search

    let fit (window: float[]) (scale: float) =
        regression.Load(window, scale)
        regression.Width <- widths[0]

        tracker.Refit()
        |> Result.map (fun _ -> (tracker.Peaks |> Seq.map sharpen |> Seq.maxBy _.Value).Point)

    regression, fit

let private parameters (request: Request) (scale: float) (point: float[]) : (string * float)[] =
    let names =
        if point.Length = 3 then [| "omega"; "beta"; "alpha" |] else [| "omega"; "beta"; "rise"; "fall" |]

    let prefix =
        TailMethod.prefix request.Tail + request.Level.ToString Globalization.CultureInfo.InvariantCulture

    names |> Array.mapi (fun i name -> $"{prefix}.{name}", point[i] * (if i = 0 then scale else 1.0))

let private start (symmetric: bool) (context: Context) : Forecaster =
    let requests = context.Requests |> Array.filter (fun request -> not request.IsSuper)
    let slots = context.Requests |> Array.map (fun request -> Array.IndexOf(requests, request))
    let regressions, fitters = requests |> Array.map (regress symmetric context) |> Array.unzip

    let fitted (window: float[]) (scale: float) (points: float[][]) =
        let forecast (days: float[]) =
            let paths =
                (regressions, points)
                ||> Array.map2 (fun regression point ->
                    regression.Load(days, scale)
                    regression.Filter point)

            fun day request ->
                { Var = (if slots[request] < 0 then nan else scale * paths[slots[request]][day]); Es = nan }

        {
            Parameters = Array.map2 (fun request -> parameters request scale) requests points |> Array.concat
            Forecast = forecast
            Evidence = fun () -> Evidence.ofResiduals (Array.map (fun value -> value / scale) window)
        }

    let fit (window: float[]) (scale: float) =
        let outcomes = fitters |> Array.map (fun fitter -> fitter window scale)

        match Array.tryFind Result.isError outcomes with
        | Some(Error reason) -> Error reason
        | _ -> Ok(fitted window scale (Array.choose Result.toOption outcomes))

    fun window -> Sample.scale window |> Result.bind (fit window)

let private create (name: string) (summary: string) (symmetric: bool) : WholeModel =
    {
        Name = name
        Summary = summary
        LacksEs = Some "CAViaR models one quantile, so it has no ES and no super VaR"
        Start = start symmetric
    }

let symmetricAbsoluteValue: WholeModel = create "caviar-sav" "CAViaR, symmetric absolute value" true
let asymmetricSlope: WholeModel = create "caviar-as" "CAViaR, asymmetric slope" false
