namespace VarReports.Numerics

/// A tail method fitted to a sample.
[<NoEquality; NoComparison>]
type internal TailFit =
    {
        Parameters: (string * float)[]
        /// In the sample's unit.
        Risk: Tail -> float -> Risk
        /// Law, LogLikelihood and Steps, for the sample as it is.
        Evidence: unit -> Evidence
    }

/// A way to get VaR and ES from a sample: of returns, or of a filter's standardised residuals.
[<NoEquality; NoComparison>]
type internal TailMethod =
    {
        Name: string
        Summary: string
        /// Whether the sample is rₛ/σₛ, with the mean left in. Such a method needs a filter.
        RescalesReturns: bool
        /// The family, when the method is its maximum-likelihood fit.
        Family: Family option
        /// Why there is no forecast at a level; None when there is one.
        Lacks: float -> string option
        /// Gives a function that fits a sample, starting from what it learnt on the last one.
        Start: Context -> float[] -> Result<TailFit, string>
    }

module internal TailMethod =
    let create (name: string) (summary: string) (start: Context -> float[] -> Result<TailFit, string>) : TailMethod =
        {
            Name = name
            Summary = summary
            RescalesReturns = false
            Family = None
            Lacks = fun _ -> None
            Start = start
        }

    let prefix (tail: Tail) : string = if tail = Tail.Left then "left." else "right."

    /// Fits each tail that is asked for on its own. `start` gives one tail's fitter, which takes the whole sample.
    let eachTail
        (start: Tail -> float[] -> Result<TailFit, string>)
        (context: Context)
        : float[] -> Result<TailFit, string> =
        let tails = context.Requests |> Array.map _.Tail |> Array.distinct
        let fitters = Array.map start tails

        let combine (sample: float[]) (fits: TailFit[]) =
            {
                Parameters =
                    Array.zip tails fits
                    |> Array.collect (fun (tail, fit) ->
                        fit.Parameters |> Array.map (fun (name, value) -> prefix tail + name, value))
                Risk = fun tail level -> fits[System.Array.IndexOf(tails, tail)].Risk tail level
                Evidence =
                    fun () ->
                        { Evidence.ofResiduals sample with
                            Steps =
                                [
                                    for tail, fit in Array.zip tails fits do
                                        for step in fit.Evidence().Steps -> { step with Prefix = prefix tail }
                                ]
                        }
            }

        fun sample ->
            let outcomes = fitters |> Array.map (fun fit -> fit sample)

            match Array.tryFindIndex Result.isError outcomes with
            | Some failed -> outcomes[failed]
            | None -> Ok(combine sample (Array.choose Result.toOption outcomes))
