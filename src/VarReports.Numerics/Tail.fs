namespace VarReports.Numerics

/// The side of the return distribution that is at risk. VaR and ES are losses on both.
type Tail =
    /// A long position: a violation is r &lt; −VaR.
    | Left = 0
    /// A short position: a violation is r &gt; VaR.
    | Right = 1
