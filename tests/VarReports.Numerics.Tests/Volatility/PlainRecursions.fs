/// Each volatility model as its formula reads, from its reported parameters. Slow, and shares nothing with the product.
module VarReports.Numerics.Tests.PlainRecursions

/// The coefficients of (1 − L)ᵈ.
let private binomials d =
    Array.scan (fun before j -> before * (float j - 1.0 - d) / float j) 1.0 [| 1..1000 |]

/// σ²ₜ for `count` + 1 days. `residual t variance` gives εₜ; `meanSize` is E|z|.
let variances name (p: Map<string, float>) meanSize presample count (residual: int -> float -> float) =
    let v, e = Array.zeroCreate<float> (count + 1), Array.zeroCreate<float> count
    let variance t = if t < 0 then presample else v[t]
    let square t = if t < 0 then presample else e[t] * e[t]

    // Before the sample ε is ±√presample with equal chance.
    let news t (f: float -> float) = if t < 0 then (f (sqrt presample) + f -(sqrt presample)) / 2.0 else f e[t]

    let logNews t =
        news t (fun x ->
            let z = x / sqrt (variance t)
            p["omega"] + p["alpha"] * (abs z - meanSize) + p["gamma"] * z)

    let next =
        match name with
        | "ewma" -> fun t -> 0.94 * variance (t - 1) + 0.06 * square (t - 1)
        | "garch"
        | "igarch" -> fun t -> p["omega"] + p["alpha"] * square (t - 1) + p["beta"] * variance (t - 1)
        | "gjr" ->
            fun t ->
                let shock = news (t - 1) (fun x -> (p["alpha"] + (if x < 0.0 then p["gamma"] else 0.0)) * x * x)
                p["omega"] + shock + p["beta"] * variance (t - 1)
        | "aparch" ->
            fun t ->
                let shock = news (t - 1) (fun x -> p["alpha"] * (abs x - p["gamma"] * x) ** p["delta"])
                (p["omega"] + shock + p["beta"] * variance (t - 1) ** (p["delta"] / 2.0)) ** (2.0 / p["delta"])
        | "egarch" -> fun t -> exp (logNews (t - 1) + p["beta"] * log (variance (t - 1)))
        | "figarch" ->
            let pi, first = binomials p["d"], p["d"] + p["phi"] - p["beta"]

            let lambda =
                Array.scan (fun before j -> p["beta"] * before + p["phi"] * pi[j - 1] - pi[j]) first [| 2..1000 |]

            fun t ->
                p["omega"] / (1.0 - p["beta"])
                + Array.sum (lambda |> Array.mapi (fun j w -> w * square (t - 1 - j)))
        | "fiegarch" ->
            let pi = binomials p["d"]
            let weights = Array.init 1000 (fun j -> p["beta"] * pi[j] - pi[j + 1])

            fun t ->
                exp (logNews (t - 1) + Array.sum (weights |> Array.mapi (fun j w -> w * log (variance (t - 1 - j)))))
        | _ -> failwith $"Add a plain recursion for {name}."

    for t in 0..count do
        v[t] <- next t

        if t < count then
            e[t] <- residual t v[t]

    v
