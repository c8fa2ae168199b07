/// A two-piece generalised error distribution.
module internal VarReports.Numerics.SkewGed

let private form ({ A = k; B = lambda }: Duals) : Form = TwoPiece.form (Ged.form k) (Ged.moment k 1.0) lambda

let family: Family =
    { Family.create "sged" "Skewed generalised error distribution" form (TwoPiece.kernel Ged.kernel) with
        Coordinates = [| Ged.k; TwoPiece.lambda |]
        Starts = [| [| 1.4; 0.0 |]; [| 1.1; 0.0 |] |]
        KinkPower = Some _.A.Value
        Nests = [ "normal"; "ged" ]
    }
