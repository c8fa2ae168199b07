namespace VarReports.Numerics

open System

/// Sorts a window that has moved a little since the last call: it starts from the last order and mends it by
/// insertion. The result is the same as that of a plain sort.
[<Sealed>]
type internal SlidingOrder() =
    /// The last window's days, by ascending value.
    let mutable order: int[] = [||]
    let mutable last: float[] = [||]

    /// Whether the window looks like the last one without its first day, rather than like the last one.
    let slid (window: float[]) =
        let mutable staying = 0.0
        let mutable sliding = 0.0
        let shared = min window.Length (last.Length - 1)

        for day in max 0 (shared - 8) .. shared - 1 do
            staying <- staying + abs (window[day] - last[day])
            sliding <- sliding + abs (window[day] - last[day + 1])

        sliding < staying

    /// False when the old order was too far off to be worth mending.
    let mend (values: float[]) (days: int[]) =
        let mutable budget = 8 * values.Length
        let mutable index = 1

        while index < values.Length && budget > 0 do
            let value, day = values[index], days[index]
            let mutable place = index

            while place > 0 && values[place - 1] > value do
                values[place] <- values[place - 1]
                days[place] <- days[place - 1]
                place <- place - 1

            values[place] <- value
            days[place] <- day
            budget <- budget - (index - place)
            index <- index + 1

        index >= values.Length

    member _.Sort(window: float[]) : float[] =
        let shift = if slid window then 1 else 0
        let days = Array.zeroCreate<int> window.Length
        let values = Array.zeroCreate<float> window.Length
        let mutable kept = 0

        for old in order do
            if old >= shift && old - shift < window.Length then
                days[kept] <- old - shift
                kept <- kept + 1

        for day in kept .. window.Length - 1 do
            days[day] <- day

        for index in 0 .. window.Length - 1 do
            values[index] <- window[days[index]]

        if not (mend values days) then
            Array.Sort(values, days)

        order <- days
        last <- window
        values

/// One tail's losses, from an ascending sample.
[<Struct; NoEquality; NoComparison>]
type internal RankedLosses(ascending: float[], tail: Tail) =
    member _.Count: int = ascending.Length

    /// The loss of this rank, the largest being 0.
    member _.Item(rank: int) : float =
        if tail = Tail.Left then -ascending[rank] else ascending[ascending.Length - 1 - rank]

    /// The loss that is exceeded with this probability (R's type 7).
    member this.Quantile(level: float) : float =
        let losses = this
        Sample.quantileBy ascending.Length (fun rank -> losses[rank]) level
