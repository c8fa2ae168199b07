namespace VarReports.Numerics

/// How much work a fit is worth.
type internal Effort =
    /// One of many refits: to about 1e-4 of log-likelihood.
    | Rolling = 0
    /// A fit whose digits are shown: to about 1e-9.
    | Single = 1

/// Follows an objective's maximum as its window moves. Each refit starts from the last optimum and its curvature.
/// Rival optima are followed too, and scouts set out from the fresh starts in turn, because the global maximum jumps.
[<Sealed>]
type internal Tracker(objective: IObjective, effort: Effort, cancellation: System.Threading.CancellationToken) =
    [<Literal>]
    let RefitsPerScout = 16

    [<Literal>]
    let MostOptima = 3

    /// A rival further behind than this many log-likelihood points is dropped.
    [<Literal>]
    let RivalMargin = 6.0

    [<Literal>]
    let TrustedUpdates = 60

    let optimiser = Optimiser(objective, cancellation)
    let starts = objective.Starts
    let tolerance = if effort = Effort.Single then 1e-10 else 2e-5
    let optima = ResizeArray<Search>()
    let mutable refits = 0

    let scout (start: float[]) =
        let search = Search start
        optimiser.Maximise(search, tolerance, 3)
        optima.Add search

    /// Whether `other` lies on the same peak as `leader`: within a fraction of a standard error of it.
    let samePeak (leader: Search) (other: Search) =
        let size = leader.Point.Length
        let mutable distance = 0.0

        for i in 0 .. size - 1 do
            for j in 0 .. size - 1 do
                let along = (other.Point[i] - leader.Point[i]) * (other.Point[j] - leader.Point[j])
                distance <- distance + along * leader.Curvature[i * size + j]

        distance < 0.1

    let prune () =
        optima.RemoveAll(fun search -> search.Status = Status.Infeasible) |> ignore
        optima.Sort(fun a b -> compare b.Value a.Value)

        for index in optima.Count - 1 .. -1 .. 1 do
            let search = optima[index]

            if
                search.Value < optima[0].Value - RivalMargin
                || optima.FindIndex(0, index, fun better -> samePeak better search) >= 0
            then
                optima.RemoveAt index

        if optima.Count > MostOptima then
            optima.RemoveRange(MostOptima, optima.Count - MostOptima)

    let succeeded () =
        optima.Count > 0 && optima[0].Status = Status.Converged

    /// How many times the objective has been evaluated.
    member _.Evaluations: int = optimiser.Evaluations

    /// The best point for the objective's current data, or why there is none.
    member _.Refit() : Result<float[], string> =
        for search in optima do
            optimiser.Maximise(search, tolerance, TrustedUpdates)

        if refits % RefitsPerScout = RefitsPerScout - 1 then
            scout starts[refits / RefitsPerScout % starts.Length]

        prune ()
        refits <- refits + 1

        if not (succeeded ()) then
            Array.iter scout starts
            prune ()

        if succeeded () then Ok(Array.copy optima[0].Point)
        elif optima.Count = 0 then Error "the likelihood is not finite at any starting point"
        else Error "the optimiser did not converge"
