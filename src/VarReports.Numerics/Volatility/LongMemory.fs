/// Convolutions with the 1,000 lag weights of a fractionally integrated model, 32 outputs at a time.
module internal VarReports.Numerics.LongMemory

open System
open System.Runtime.Intrinsics

[<Literal>]
let Lags = 1000

[<Literal>]
let Block = 32

/// sums[at + i] = Σₖ weights[first + k]·values[start + stride·k + i], for i < Block and k < count.
let private correlate
    (weights: float[], first: int, count: int)
    (values: float[], start: int, stride: int)
    (sums: float[], at: int)
    : unit =
    // The span checks the range that the unchecked loads below will touch.
    let lowest = min start (start + stride * (count - 1))
    ReadOnlySpan(values, lowest, count - 1 + Block).Length |> ignore
    let origin = &values[0]
    let mutable position = start
    let mutable sum0 = Lanes.Zero
    let mutable sum1 = Lanes.Zero
    let mutable sum2 = Lanes.Zero
    let mutable sum3 = Lanes.Zero

    for k in first .. first + count - 1 do
        let weight = lanes weights[k]
        let index = unativeint position
        sum0 <- mulAdd weight (Vector512.LoadUnsafe(&origin, index)) sum0
        sum1 <- mulAdd weight (Vector512.LoadUnsafe(&origin, index + 8un)) sum1
        sum2 <- mulAdd weight (Vector512.LoadUnsafe(&origin, index + 16un)) sum2
        sum3 <- mulAdd weight (Vector512.LoadUnsafe(&origin, index + 24un)) sum3
        position <- position + stride

    store sums at sum0
    store sums (at + Width) sum1
    store sums (at + 2 * Width) sum2
    store sums (at + 3 * Width) sum3

/// Visits the weights of 1 − w(L) = (1 − φL)(1 − L)ᵈ/(1 − βL), and returns their sum.
let inline private eachWeight
    (d: Dual)
    (phi: Dual)
    (beta: Dual)
    ([<InlineIfLambda>] visit: int -> Dual -> unit)
    : Dual =
    let mutable binomial = Dual.constant 1.0
    let mutable weight = Dual.constant -1.0
    let mutable sum = Dual.constant 0.0

    for j in 1..Lags do
        let next = binomial * ((float (j - 1) - d) * (1.0 / float j))
        weight <- beta * weight + (phi * binomial - next)
        binomial <- next
        sum <- sum + weight
        visit j weight

    sum

let weightSum (d: float) (phi: float) (beta: float) : float =
    (eachWeight (Dual.constant d) (Dual.constant phi) (Dual.constant beta) (fun _ _ -> ())).Value

/// Lag weights wⱼ with their derivatives, and the history xₜ that they are applied to, which is 0 before the sample.
[<Sealed>]
type Convolution(capacity: int) =
    let weights = padded Lags
    let duals = Array.zeroCreate<Dual> (Lags + 1)
    let history = padded (capacity + Block)
    let byLag = padded Lags
    let mutable sum = Dual.constant 0.0

    /// wⱼ at index j.
    member _.Weights: float[] = weights

    /// xₜ at index Block + t.
    member _.History: float[] = history

    member _.WeightSum: Dual = sum

    member _.SetWeights(d: Dual, phi: Dual, beta: Dual) : unit =
        sum <-
            eachWeight d phi beta (fun j weight ->
                duals[j] <- weight
                weights[j] <- weight.Value)

    /// Writes Σⱼ wⱼ·xₜ₋ⱼ for the block of days from `day`.
    member _.Past(day: int, sums: float[]) : unit =
        correlate (weights, 1, min Lags (day + Block - 1)) (history, Block + day - 1, -1) (sums, day)

    /// Writes Σⱼ wⱼ·gₜ₊ⱼ for the block of days from `day`. The slopes g have zeros after the first `count`.
    member _.Future(slopes: float[], count: int, day: int, sums: float[]) : unit =
        correlate (weights, 1, min Lags (count - day)) (slopes, day + 1, 1) (sums, day)

    /// The derivatives of Σₜ gₜ·Σⱼ wⱼ·xₜ₋ⱼ through the weights.
    member _.ThroughWeights(slopes: float[], count: int) : Dual =
        let lags = min Lags (count - 1)

        for block in 0 .. (lags - 1) / Block do
            let lag = 1 + block * Block
            correlate (history, Block, count - lag) (slopes, lag, 1) (byLag, lag)

        let mutable chained = Dual.constant 0.0

        for j in 1..lags do
            chained <- chained + duals[j] * byLag[j]

        chained
