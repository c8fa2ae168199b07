/// The hyperbolic secant with the sample's mean and standard deviation (divisor n − 1).
module internal VarReports.Numerics.SecantMoments

let private start (_: Context) : float[] -> Result<TailFit, string> =
    let law = Law.At(HyperbolicSecant.family, [||])

    fun sample ->
        Sample.scale sample
        |> Result.map (fun scale ->
            let mean, sd = Sample.mean sample, scale * sqrt (float sample.Length / float (sample.Length - 1))

            {
                Parameters = [| "mu", mean; "sigma", sd |]
                Risk = fun tail level -> Risk.shift tail mean sd (law.Risk(tail, level))
                Evidence = fun () -> Parametric.matched sample (law.Shifted(mean, sd)) 2
            })

let method: TailMethod =
    TailMethod.create "hsec-moments" "Hyperbolic secant, matched to the mean and sd" start
