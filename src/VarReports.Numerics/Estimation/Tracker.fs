namespace VarReports.Numerics

/// Follows an objective's maximum as its window moves. Each refit starts from the last optimum and its curvature.
/// Rival optima are followed too, and scouts set out from the fresh starts in turn, because the global maximum jumps.
[<Sealed>]
type internal Tracker(objective: IObjective, effort: Effort) =
    /// A rival further behind than this many log-likelihood points is dropped.
    [<Literal>]
    let RivalMargin = 6.0

    /// A refit that gains this much has seen an outlier come or go, which is when new peaks rise.
    [<Literal>]
    let Upheaval = 0.15

    [<Literal>]
    let TrustedUpdates = 60

    let optimiser = Optimiser(objective, effort)
    let starts = objective.Starts
    let tolerance = effort.Tolerance
    let optima = ResizeArray<Search>()
    let mutable refits = 0

    /// An objective has many starts when it has many peaks, so it is also scouted more often and keeps more rivals.
    let refitsPerScout = max 1 (144 / (starts.Length * starts.Length))

    let mostOptima = max 3 (starts.Length / 2)

    let ground (search: Search) =
        if search.Status = Status.Infeasible then Smooth else objective.Ground search.Point

    let maximise (trusted: int) (search: Search) =
        let climb (search: Search) = optimiser.Maximise(search, tolerance, trusted)

        let walk (cusps: float[]) =
            KinkWalk.maximise optimiser climb cusps search

            if effort.ShowsDigits then
                climb search

        match if search.Status = Status.Converged then ground search else Smooth with
        | Cusps cusps when cusps.Length > 0 -> walk cusps
        | _ ->
            climb search

            match ground search with
            | Cusps cusps when cusps.Length > 0 ->
                // A curvature that was learnt across cusps is worthless.
                search.Updates <- -1
                walk cusps
            | _ -> ()

    let scout (start: float[]) =
        let search = Search start
        maximise 3 search

        // A law with a bounded support can put a start out of bounds and still have a peak near it.
        for _ in 1..3 do
            if search.Status = Status.Infeasible && optima.Count > 0 then
                optima[0].Point
                |> Array.iteri (fun i leader -> search.Point[i] <- 0.75 * search.Point[i] + 0.25 * leader)

                maximise 3 search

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

        if optima.Count > mostOptima then
            optima.RemoveRange(mostOptima, optima.Count - mostOptima)

    let succeeded () = optima.Count > 0 && optima[0].Status = Status.Converged

    /// The best point for the objective's current data, or why there is none.
    member _.Refit() : Result<float[], string> =
        for search in optima do
            maximise TrustedUpdates search

        if starts.Length > 4 && optima.Count > 0 && optima[0].Gain > Upheaval then
            Array.iter scout starts
        elif refits % refitsPerScout = refitsPerScout - 1 then
            scout starts[refits / refitsPerScout % starts.Length]

        prune ()
        refits <- refits + 1

        if not (succeeded ()) then
            Array.iter scout starts
            prune ()

        if succeeded () && (ground optima[0]).IsBumpy then
            KinkWalk.hop optimiser (maximise TrustedUpdates) optima[0]

        if succeeded () then Ok(Array.copy optima[0].Point)
        elif optima.Count = 0 then Error "the likelihood is not finite at any starting point"
        else Error "the optimiser did not converge"
