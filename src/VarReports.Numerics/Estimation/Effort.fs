namespace VarReports.Numerics

open System.Threading

/// How closely some fits are maximised, and the work that they have taken.
[<Sealed>]
type internal Effort private (showsDigits: bool, interval: int, cancellation: CancellationToken) =
    let mutable evaluations = 0L

    /// For refits that are `interval` days apart.
    static member Every(interval: int, cancellation: CancellationToken) : Effort = Effort(false, interval, cancellation)

    /// For one of many fits: daily refits, or a bootstrap's.
    static member Rolling(cancellation: CancellationToken) : Effort = Effort.Every(1, cancellation)

    /// For a fit whose digits are shown.
    static member Single(cancellation: CancellationToken) : Effort = Effort(true, 1, cancellation)

    member _.ShowsDigits: bool = showsDigits

    /// The days from one refit to the next.
    member _.Interval: int = interval

    /// The log-likelihood that may be left to gain.
    member _.Tolerance: float = if showsDigits then 1e-10 else 2e-5

    member _.Evaluations: int64 = evaluations

    /// Counts an evaluation, which is also where a fit can be cancelled.
    member _.Spend() : unit =
        cancellation.ThrowIfCancellationRequested()
        evaluations <- evaluations + 1L
