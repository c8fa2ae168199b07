/// Theodossiou's skewed generalised t: two pieces of (1 + |x|ᵏ)^(−(ν+1)/k).
module internal VarReports.Numerics.SkewGeneralisedT

let private form ({ A = k; B = nu; C = lambda }: Duals) : Form =
    let logArea = Dual.logBeta (1.0 / k) (nu / k)

    let inline moment (r: float) = Dual.exp (Dual.logBeta ((r + 1.0) / k) ((nu - r) / k) - logArea)

    let symmetric =
        { Form.Of(Dual.constant 0.0, moment 2.0, Dual.log (k / 2.0) - logArea) with
            KernelA = k
            KernelB = (nu + 1.0) / k
        }

    TwoPiece.form symmetric (moment 1.0) lambda

let private symmetricKernel: Kernel =
    Kernel(fun x k power _ ->
        let inner = Ged.kernel.Invoke(x, k, 0.0, 0.0)
        let spread = Lanes.One - inner.Log
        let logSpread = logs spread
        let chain = lanes power / spread
        { Terms.Of(logSpread * -power, inner.ByX * chain) with ByA = inner.ByA * chain; ByB = -logSpread })

let family: Family =
    { Family.create "sgt" "Skewed generalised t" form (TwoPiece.kernel symmetricKernel) with
        Coordinates = [| Ged.k; StudentT.nu; TwoPiece.lambda |]
        Starts = [| [| 2.0; 0.125; 0.0 |]; [| 1.3; 0.05; 0.0 |] |]
        Shape = fun x -> { x with B = 1.0 / x.B }
        KinkPower = Some _.A.Value
        Nests = [ "normal"; "t"; "skewt"; "sged" ]
    }
