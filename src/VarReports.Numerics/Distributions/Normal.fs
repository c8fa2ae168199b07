module internal VarReports.Numerics.Normal

open MathNet.Numerics

let private form (_: Duals) : Form =
    Form.Of(Dual.constant 0.0, Dual.constant 1.0, Dual.constant -Constants.LogSqrt2Pi)

let family: Family =
    Family.create "normal" "Normal" form (Kernel(fun x _ _ _ -> Terms.Of(x * x * -0.5, -x)))
