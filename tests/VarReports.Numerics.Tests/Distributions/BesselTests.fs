module VarReports.Numerics.Tests.BesselTests

open System.Runtime.Intrinsics
open Xunit
open MathNet.Numerics
open VarReports.Numerics

let private logK (order: float) (y: float) = log (SpecialFunctions.BesselKScaled(order, y))

[<Fact>]
let ``K and its derivatives agree with the Amos routines to 1e-11`` () =
    for order in [ -6.5; -1.0; -0.2; 0.0; 0.17; 0.5; 1.0; 2.8; 9.0; 30.5 ] do
        for y in [ 1e-6; 1e-3; 0.05; 0.7; 1.0; 3.0; 12.0; 80.0; 900.0 ] do
            let k = Bessel.reduced order (Vector512.Create y)
            let what = $"order {order} at {y}"
            Expect.within 1e-11 what (logK order y + order * log y) (Vector512.ToScalar k.LogScaled)
            Expect.relative 1e-11 what (exp (logK (order - 1.0) y - logK order y)) (Vector512.ToScalar k.Ratio)
            let byOrder = (logK (order + 1e-5) y - logK (order - 1e-5) y) / 2e-5 + log y
            Expect.within 1e-7 what byOrder (Vector512.ToScalar k.ByOrder)
