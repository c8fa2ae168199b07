/// f(x) ∝ |Γ(δ + ix)|²·exp(βx).
module internal VarReports.Numerics.Meixner

let private form ({ A = beta; B = delta }: Duals) : Form =
    let cosine = Dual.cos (beta / 2.0)
    let logNorm = 2.0 * delta * Dual.log (2.0 * cosine) - Dual.logGamma (2.0 * delta)

    { Form.Of(delta * Dual.sin (beta / 2.0) / cosine, delta / (2.0 * cosine * cosine), logNorm) with
        KernelA = beta
        KernelB = delta
    }

/// Γ's recurrence moves the argument this far right, where Stirling's series is good to 1e-14.
[<Literal>]
let private Shift = 8

/// B₂ₖ/2k for k = 1 to 6.
let private stirling: float[] =
    [| 1.0 / 12.0; -1.0 / 120.0; 1.0 / 252.0; -1.0 / 240.0; 1.0 / 132.0; -691.0 / 32760.0 |]

let private kernel: Kernel =
    Kernel(fun x beta delta _ ->
        let w = { Re = lanes (delta + float Shift); Im = x }
        let logW = ComplexLanes.log w
        let inverse = ComplexLanes.inverse w
        let inverseSquare = inverse * inverse
        let mutable gammaSeries = { Re = Lanes.Zero; Im = Lanes.Zero }
        let mutable digammaSeries = gammaSeries

        for k in stirling.Length - 1 .. -1 .. 0 do
            gammaSeries <- gammaSeries * inverseSquare + stirling[k] / float (2 * k + 1)
            digammaSeries <- digammaSeries * inverseSquare + stirling[k]

        // Without the series' ½ log 2π, which cancels the density's 1/2π.
        let logGamma = (w + -0.5) * logW - w + gammaSeries * inverse
        let mutable digamma = logW - inverse * 0.5 - digammaSeries * inverseSquare
        let mutable product = Lanes.One

        for step in 0 .. Shift - 1 do
            let factor = { Re = lanes (delta + float step); Im = x }
            product <- product * mulAdd x x (factor.Re * factor.Re)
            digamma <- digamma - ComplexLanes.inverse factor

        { Terms.Of(logGamma.Re * 2.0 - logs product + x * beta, lanes beta - digamma.Im * 2.0) with
            ByA = x
            ByB = digamma.Re * 2.0
        })

let family: Family =
    { Family.create "meixner" "Meixner" form kernel with
        Coordinates = [| Coordinate.between "beta" -2.8 2.8; Coordinate.steepness "delta" 0.02 200.0 |]
        Starts = [| [| 0.0; 0.75 |]; [| 0.0; 0.9 |] |]
        Shape = fun x -> { x with B = Coordinate.ofSteepness x.B }
        Nests = [ "normal" ]
    }
