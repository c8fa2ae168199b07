/// Baillie, Bollerslev and Mikkelsen: σ²ₜ = ω/(1 − β) + (1 − (1 − φL)(1 − L)ᵈ/(1 − βL))·ε²ₜ, to 1,000 lags.
/// The bounds 0 ≤ φ ≤ (1 − d)/2 and 0 ≤ β ≤ d + φ keep every weight from going negative.
module internal VarReports.Numerics.Figarch

/// ω/(1 − β), φ, d and β, from coordinates in which φ and β are shares of their ranges.
let private coefficients (point: float[]) : Duals =
    let x = Dual.variables point
    let phi = (1.0 - x.C) / 2.0 * x.B
    { x with B = phi; D = (x.C + phi) * x.D }

let private recursion (capacity: int) : IRecursion =
    // The history is ε² less its pre-sample value.
    let convolution = LongMemory.Convolution capacity
    let bySquare = padded capacity

    { new IRecursion with
        member _.Forward(work, point) =
            let c = coefficients point
            convolution.SetWeights(c.C, c.B, c.D)

            eachVector work.Count (fun t ->
                let residual = load work.Residuals t
                store convolution.History (LongMemory.Block + t) (residual * residual - lanes work.Presample))

            for block in 0 .. work.Count / LongMemory.Block do
                convolution.Past(block * LongMemory.Block, work.Variances)

            let floor = lanes (c.A.Value + work.Presample * convolution.WeightSum.Value)
            eachVector (work.Count + 1) (fun t -> store work.Variances t (load work.Variances t + floor))

        member _.Reverse(work, point, gradient) =
            let count = work.Count

            for block in 0 .. (count - 1) / LongMemory.Block do
                convolution.Future(work.ByVariance, count, block * LongMemory.Block, bySquare)

            let byHistory =
                sumVectors count (fun t ->
                    let slope = load bySquare t
                    store work.ByResidual t (mulAdd slope (load work.Residuals t * 2.0) (load work.ByResidual t))
                    slope)

            let byFloor = sumVectors count (fun t -> load work.ByVariance t)
            let floor = (coefficients point).A + work.Presample * convolution.WeightSum
            Dual.writeSlopes gradient (floor * byFloor + convolution.ThroughWeights(work.ByVariance, count))
            byFloor * convolution.WeightSum.Value - byHistory
    }

let private parameters (fit: VolatilityFit) : (string * float)[] =
    let c = coefficients fit.Point

    [|
        "omega", c.A.Value * (1.0 - c.D.Value) * fit.Scale * fit.Scale
        "phi", c.B.Value
        "d", c.C.Value
        "beta", c.D.Value
    |]

let private persistence (fit: VolatilityFit) : float =
    let c = coefficients fit.Point
    LongMemory.weightSum c.C.Value c.B.Value c.D.Value

let volatility: Volatility =
    {
        Name = "figarch"
        Summary = "Fractionally integrated GARCH(1,d,1), with long memory"
        Coordinates =
            [|
                Quadratic.omega
                Coordinate.between "phi" 0.0 1.0
                Coordinate.between "d" 0.0 0.999
                Coordinate.between "beta" 0.0 1.0
            |]
        Starts =
            [|
                [| 0.06; 0.4; 0.45; 0.85 |]
                [| 0.1; 0.5; 0.85; 0.95 |]
                [| 0.25; 0.5; 0.2; 0.75 |]
                [| 0.07; 0.9; 0.99; 0.97 |]
            |]
        NewRecursion = recursion
        News = Square
        Parameters = parameters
        Persistence = persistence
    }
