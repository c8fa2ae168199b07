/// The generalised extreme value distribution, fitted to a tail's largest loss in each block of days.
module internal VarReports.Numerics.BlockMaxima

/// With w = −log(1 − p) and blocks of n days, VaR = μ + σ((nw)^(−ξ) − 1)/ξ. ES is its mean over the levels below p,
/// integrated term by term in the series of exp(−w).
let private risk (mu: float) (sigma: float) (xi: float) (block: int) (level: float) : Risk =
    let w = -log(1.0 - level)
    let growth = ExtremeValue.growth xi (float block * w)
    let mutable weight = w
    let mutable sum = 0.0

    for term in 1..18 do
        let k = float term
        sum <- sum + weight * (growth * k + 1.0) / (k * (k - xi))
        weight <- -weight * w / k

    { Var = mu + sigma * growth; Es = if xi < 1.0 then mu + sigma * sum / level else infinity }

let private maxima (block: int) (partial: bool) (sign: float) (sample: float[]) : float[] =
    let first = if partial then 0 else sample.Length % block

    Array.init ((sample.Length - first + block - 1) / block) (fun index ->
        let mutable largest = -infinity

        for day in first + index * block .. min sample.Length (first + (index + 1) * block) - 1 do
            largest <- max largest (sign * sample[day])

        largest)

let private fitTail (block: int) (partial: bool) (context: Context) (tail: Tail) : float[] -> Result<TailFit, string> =
    let likelihood = ExtremeLikelihood(true, context.Capacity)
    let tracker = Tracker(likelihood, context.Effort)

    let fit (largest: float[]) (sd: float) =
        // The Gumbel distribution with the maxima's mean and sd.
        likelihood.Load(largest, Sample.mean largest - 0.45 * sd, 0.78 * sd)

        tracker.Refit()
        |> Result.map (fun point ->
            let mu, sigma = likelihood.Mu point, likelihood.Sigma point

            {
                Parameters = likelihood.Parameters point
                Risk = fun _ level -> risk mu sigma point[1] block level
                Evidence = fun () -> likelihood.Evidence point
            })

    fun sample ->
        let largest = maxima block partial (Risk.lossSign tail) sample

        if largest.Length < ExtremeValue.FewestValues then
            Error $"the window holds only {largest.Length} blocks, and the fit needs {ExtremeValue.FewestValues}"
        else
            Sample.scale largest |> Result.bind (fit largest)

/// Whole blocks end on the window's last day. Partial ones count from its first day, and keep a short last block.
let method (block: int) (partial: bool) : TailMethod =
    let suffix, remark = if partial then "-partial", ", the last one short" else "", ""

    TailMethod.create $"gev{block}{suffix}" $"Generalised extreme value on {block}-day blocks{remark}" (fun context ->
        TailMethod.eachTail (fitTail block partial context) context)
