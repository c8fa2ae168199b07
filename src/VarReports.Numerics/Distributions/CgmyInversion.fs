namespace VarReports.Numerics

open System
open System.Runtime.Intrinsics

/// Eight nodes s of a contour, with what the integrands need there.
[<Struct; NoEquality; NoComparison>]
type internal ContourNodes =
    {
        S: ComplexLanes
        /// K(s), the cumulant function.
        Cumulant: ComplexLanes
        /// ds, with the trapezoid rule's weight.
        Weight: ComplexLanes
        ByG: ComplexLanes
        ByM: ComplexLanes
        ByY: ComplexLanes
    }

/// The CGMY density by Fourier inversion, f(x) = (1/2πi)∫ exp(K(s) − sx) ds, where
/// K(s) = D·((M − s)^Y − M^Y + (G + s)^Y − G^Y) and D gives unit variance.
/// The contour is a hyperbola through the saddle point, bent towards the side on which exp(−sx) decays. So the
/// integrand neither oscillates nor cancels, and the density keeps its relative precision far into the tails.
[<Sealed>]
type internal CgmyInversion() =
    /// The bend leaves a strip of ±π/8 in which the integrand is analytic, so this step errs by about exp(−π²/0.4).
    [<Literal>]
    let Step = 0.1

    let bend = Math.PI / 8.0
    let contour = Array.zeroCreate<ContourNodes> 40
    let mutable length = 0
    let mutable crossing = 0.0
    let mutable atCrossing = 0.0
    let mutable g = 0.0
    let mutable m = 0.0
    let mutable y = 0.0
    let mutable scale = Dual.constant 0.0

    /// B(0) = M^Y + G^Y, by G, M and Y.
    let mutable atZero = Dual.constant 0.0

    /// Solves K′(s) = x by bisection, with a barrier that keeps s away from the branch points −G and M.
    let saddle (x: float) =
        let mutable low = -g
        let mutable high = m

        for _ in 1..12 do
            let s = 0.5 * (low + high)
            let slope = scale.Value * y * ((g + s) ** (y - 1.0) - (m - s) ** (y - 1.0))
            if slope + 2.0 / (m - s) - 2.0 / (g + s) > x then high <- s else low <- s

        0.5 * (low + high)

    let nodesAt (s: ComplexLanes) (weight: ComplexLanes) =
        let toM = s * -1.0 + m
        let toG = s + g
        let logM = ComplexLanes.log toM
        let logG = ComplexLanes.log toG
        let powerM = ComplexLanes.exp (logM * y)
        let powerG = ComplexLanes.exp (logG * y)
        let bracket = powerM + powerG + -atZero.Value

        let inline slope (index: int) (ofPowers: ComplexLanes) =
            bracket * Vector256.GetElement(scale.Slopes, index)
            + (ofPowers + -Vector256.GetElement(atZero.Slopes, index)) * scale.Value

        {
            S = s
            Cumulant = bracket * scale.Value
            Weight = weight
            ByG = slope 0 (powerG * ComplexLanes.inverse toG * y)
            ByM = slope 1 (powerM * ComplexLanes.inverse toM * y)
            ByY = slope 2 (powerM * logM + powerG * logG)
        }

    /// D, for which K″(0) = 1.
    static member Scale(g: Dual, m: Dual, y: Dual) : Dual =
        1.0 / (y * (y - 1.0) * (Dual.pow m (y - 2.0) + Dual.pow g (y - 2.0)))

    member _.SetShape(left: float, right: float, activity: float) : unit =
        g <- left
        m <- right
        y <- activity
        let dualG, dualM, dualY = Dual.variable 0 g, Dual.variable 1 m, Dual.variable 2 y
        scale <- CgmyInversion.Scale(dualG, dualM, dualY)
        atZero <- Dual.pow dualM dualY + Dual.pow dualG dualY

    /// Lays the upper half of a contour that serves every x from `near` to `far`, which lie on one side of 0.
    member _.LayContour(near: float, far: float) : unit =
        crossing <- saddle (0.5 * (near + far))
        atCrossing <- scale.Value * ((m - crossing) ** y + (g + crossing) ** y - atZero.Value)

        let curvature =
            scale.Value * y * (y - 1.0) * ((m - crossing) ** (y - 2.0) + (g + crossing) ** (y - 2.0))

        let radius = min (2.0 / sqrt curvature) (min (m - crossing) (g + crossing))
        let across = radius * Math.CopySign(sin bend, far)
        let up = radius * cos bend
        let mutable matters = true
        length <- 0

        while matters && length < contour.Length do
            let growth = exps ((Lanes.Indices + lanes (float (length * Width) + 0.5)) * Step)
            let cosh = (growth + Lanes.One / growth) * 0.5
            let sinh = growth - cosh
            let s = { Re = mulAdd (cosh - Lanes.One) (lanes across) (lanes crossing); Im = sinh * up }
            let nodes = nodesAt s ({ Re = sinh * across; Im = cosh * up } * (Step / Math.PI))
            contour[length] <- nodes
            length <- length + 1
            let logSize = nodes.Cumulant.Re - (s.Re - lanes crossing) * near - lanes atCrossing
            matters <- Vector512.GetElement(logSize, Width - 1) + float (length * Width) * Step > -25.0

    /// log f(x) and its derivatives by x, G, M and Y, in the first five lanes.
    member _.Invert(x: float) : Lanes =
        let logPeak = atCrossing - crossing * x
        let mutable density = Lanes.Zero
        let mutable byX = Lanes.Zero
        let mutable byG = Lanes.Zero
        let mutable byM = Lanes.Zero
        let mutable byY = Lanes.Zero

        for index in 0 .. length - 1 do
            let nodes = &contour[index]
            let term = ComplexLanes.exp (nodes.Cumulant - nodes.S * x + -logPeak) * nodes.Weight
            density <- density + term.Im
            byX <- byX - (term * nodes.S).Im
            byG <- byG + (term * nodes.ByG).Im
            byM <- byM + (term * nodes.ByM).Im
            byY <- byY + (term * nodes.ByY).Im

        let f = total density
        Vector512.Create(log f + logPeak, total byX / f, total byG / f, total byM / f, total byY / f, 0.0, 0.0, 0.0)
