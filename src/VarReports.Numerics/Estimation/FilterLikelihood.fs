namespace VarReports.Numerics

open System

/// Mean × volatility × distribution, fitted jointly.
[<NoEquality; NoComparison>]
type internal FilterSpec = { Mean: Mean; Volatility: Volatility; Family: Family }

/// The likelihood of any filter, on returns that are divided by a scale. A point is the three parts' coordinates in
/// order. One evaluation is the forward recursion, one sweep of the density, and the reverse recursion.
[<Sealed>]
type internal FilterLikelihood(spec: FilterSpec, capacity: int) =
    /// From this p on, a gradient search copes with the kink of |x|ᵖ.
    [<Literal>]
    let BluntPower = 1.25

    let work = Workspace capacity
    let recursion = spec.Volatility.NewRecursion capacity
    let density = Density spec.Family
    let returns = padded capacity
    let standardised = padded capacity
    let precisions = padded capacity
    let scores = padded capacity
    let mutable scale = 1.0

    /// After a volatility model, a shape parameter with one of its letters is told apart as "shape.beta".
    let family =
        let rename (coordinate: Coordinate) =
            if spec.Volatility.Name <> ConstantScale.volatility.Name && Volatility.letters.Contains coordinate.Name then
                { coordinate with Name = "shape." + coordinate.Name }
            else
                coordinate

        { spec.Family with Coordinates = Array.map rename spec.Family.Coordinates }

    let parts = [| spec.Mean.Coordinates; spec.Volatility.Coordinates; family.Coordinates |]
    let newParts () = parts |> Array.map (fun part -> Array.zeroCreate<float> part.Length)
    let points = newParts ()
    let gradients = newParts ()

    let split (point: float[]) =
        let mutable offset = 0

        for part in points do
            Array.Copy(point, offset, part, 0, part.Length)
            offset <- offset + part.Length

    let join (gradient: float[]) =
        let mutable offset = 0

        for part in gradients do
            Array.Copy(part, 0, gradient, offset, part.Length)
            offset <- offset + part.Length

    let filter (point: float[]) =
        split point
        Mean.forward points[0] returns work
        recursion.Forward(work, points[1])

    /// Fills z and 1/σ, and returns −Σ log σ. Logs are taken of products of four, which cannot overflow.
    let standardise () =
        let count = work.Count
        let mutable product = Lanes.One
        let mutable sum = Lanes.Zero

        for vector in 0 .. (count + Width - 1) / Width - 1 do
            let t = vector * Width
            let precision = choose (live t count) (Lanes.One / roots (load work.Variances t)) Lanes.One
            store precisions t precision
            store standardised t (load work.Residuals t * precision)
            product <- product * precision

            if vector % 4 = 3 then
                sum <- sum + logs product
                product <- Lanes.One

        total (sum + logs product)

    member _.Load(window: float[], unit: float) : unit =
        scale <- unit
        work.Count <- window.Length
        Sample.rescale window unit returns

    /// Runs the mean and the volatility over the window, for Mean and Sigma.
    member _.Filter(point: float[]) : unit = filter point

    /// As Filter, but with the squared scale as the pre-sample variance, so that no day depends on a later one.
    member _.FilterFromScale(point: float[]) : unit =
        split point
        Mean.forward points[0] returns work
        work.Presample <- 1.0
        recursion.Forward(work, points[1])

    /// In the returns' unit. `day` may be the one after the window.
    member _.Mean(day: int) : float = scale * Mean.forecast points[0] returns day

    member _.Sigma(day: int) : float = scale * sqrt work.Variances[day]

    /// The smallest σ²ₜ of the last Filter, over the squared scale.
    member _.LowestVariance: float =
        Numerics.Tensors.TensorPrimitives.Min(ReadOnlySpan(work.Variances, 0, work.Count + 1))

    /// zₜ of the last Filter.
    member _.Standardised() : float[] =
        standardise () |> ignore
        Array.sub standardised 0 work.Count

    member _.VolatilityFit(point: float[]) : VolatilityFit =
        let shape = Array.skip (parts[0].Length + parts[1].Length) point

        {
            Point = Array.sub point parts[0].Length parts[1].Length
            Scale = scale
            Law = lazy Law.At(spec.Family, shape)
        }

    member _.Parameters(point: float[], fit: VolatilityFit) : (string * float)[] =
        Array.concat
            [|
                parts[0]
                |> Array.mapi (fun i coordinate -> coordinate.Name, point[i] * (if i = 0 then fit.Scale else 1.0))
                spec.Volatility.Parameters fit
                Family.shapeParameters family (Array.skip (parts[0].Length + parts[1].Length) point)
            |]

    interface ILikelihood with
        member _.Ground(point: float[]) : Ground =
            split point
            let shape = spec.Family.Shape(Dual.variables points[2])
            let sharpDensity = spec.Family.KinkPower |> Option.exists (fun power -> power shape < BluntPower)

            let sharpNews, shallowNews =
                match spec.Volatility.News with
                | Square -> false, false
                | Absolute -> false, true
                | Power power -> power points[1] < BluntPower, false

            // The cusps lie on the returns only under a constant mean, and if the density's own is at z = 0.
            if parts[0].Length = 1 && (sharpNews || sharpDensity && (spec.Family.Form shape).Mean.Value = 0.0) then
                Cusps(Sample.distinctNear point[0] 0.2 returns work.Count)
            elif parts[0].Length = 2 && sharpNews then
                Ridged
            elif parts[0].Length > 0 && (shallowNews || sharpDensity) then
                Bumpy
            else
                Smooth

        member val Coordinates: Coordinate[] = Array.concat parts

        member _.Starts: float[][] =
            let volatility, shape = spec.Volatility.Starts, spec.Family.Starts

            let mean =
                Array.truncate parts[0].Length [| sumVectors work.Count (load returns) / float work.Count; 0.0 |]

            Array.init (max volatility.Length shape.Length) (fun i ->
                Array.concat [| mean; volatility[i % volatility.Length]; shape[i % shape.Length] |])

        member _.Evaluate(point: float[], gradient: float[]) : float =
            filter point
            let jacobian = standardise ()
            density.SetCoordinates points[2]
            let logDensity = density.Sweep(standardised, work.Count, scores)

            eachVector work.Count (fun t ->
                let score, precision = load scores t, load precisions t
                store work.ByResidual t (score * precision)
                store work.ByVariance t (mulAdd score (load standardised t) Lanes.One * precision * precision * -0.5))

            Array.Clear(work.ByVariance, work.Count, Padding)
            let byPresample = recursion.Reverse(work, points[1], gradients[1])
            Mean.reverse points[0] returns work byPresample gradients[0]
            Dual.writeSlopes gradients[2] logDensity
            join gradient
            logDensity.Value + jacobian

        member this.Parameters(point: float[]) : (string * float)[] = this.Parameters(point, this.VolatilityFit point)

        member _.Contributions(point: float[]) : float[] =
            filter point
            standardise () |> ignore
            density.SetCoordinates points[2]

            eachVector work.Count (fun t ->
                store scores t (density.Log(load standardised t) + logs (load precisions t / scale)))

            Array.sub scores 0 work.Count
