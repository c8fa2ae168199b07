/// Assertions on floating-point figures. NaN fails each of them.
module VarReports.Numerics.Tests.Expect

open Xunit

let within (tolerance: float) (what: string) (expected: float) (actual: float) =
    Assert.True(abs (actual - expected) <= tolerance, $"{what}: expected {expected} ± {tolerance}, got {actual}")

let relative (tolerance: float) (what: string) (expected: float) (actual: float) =
    within (tolerance * abs expected) what expected actual
