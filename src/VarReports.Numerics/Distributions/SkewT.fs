/// Hansen's skewed t: a two-piece Student t.
module internal VarReports.Numerics.SkewT

let private form ({ A = nu; B = lambda }: Duals) : Form =
    let symmetric = StudentT.form nu
    TwoPiece.form symmetric (2.0 * Dual.exp symmetric.LogNorm / (nu - 1.0)) lambda

let family: Family =
    { Family.create "skewt" "Hansen's skewed t" form (TwoPiece.kernel StudentT.kernel) with
        Coordinates = [| StudentT.nu; TwoPiece.lambda |]
        Starts = [| [| 0.125; 0.0 |]; [| 0.25; 0.0 |] |]
        Shape = fun x -> { x with A = 1.0 / x.A }
        Nests = [ "normal"; "t" ]
    }
