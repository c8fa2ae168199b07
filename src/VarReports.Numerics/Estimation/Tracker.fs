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

    /// A bound is searched when it seems to lie within this many log-likelihood points of the leader.
    [<Literal>]
    let NearBound = 3.0

    /// The same, for a single fit.
    [<Literal>]
    let FarBound = 20.0

    [<Literal>]
    let DaysPerBoundScout = 16

    let optimiser = Optimiser(objective, effort)
    let starts = objective.Starts
    let tolerance = effort.Tolerance
    let optima = ResizeArray<Search>()
    let mutable days = 0

    /// An objective has many starts when it has many peaks, so it is also scouted more often and keeps more rivals.
    let daysPerScout = max 1 (144 / (starts.Length * starts.Length))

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
            | Ridged ->
                // A ridge cuts every step short, which leaves the other coordinates unfinished.
                optimiser.Pin 0
                optimiser.Pin 1
                climb search
                optimiser.Release()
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

    /// Climbs along each bound that the leader could reach for less than `margin`, and then away from it.
    let scoutBounds (margin: float) (wanted: Coordinate -> bool) =
        let leader = optima[0]

        for index, coordinate in Array.indexed objective.Coordinates do
            for bound in [| coordinate.Lower; coordinate.Upper |] do
                if wanted coordinate && bound <> leader.Point[index] then
                    let start, drop = optimiser.Profile(leader, index, bound)

                    if drop < margin then
                        let search = Search start
                        optimiser.Pin index
                        optimiser.Maximise(search, 0.01, TrustedUpdates)
                        optimiser.Release()

                        if search.Value > leader.Value - RivalMargin then
                            scout search.Point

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

    /// How often a period of so many days has ended since the last refit.
    let turnsDue (period: int) = days / period - (days - effort.Interval) / period

    let succeeded () = optima.Count > 0 && optima[0].Status = Status.Converged

    /// The last refit's best point and its rivals.
    member _.Peaks: float[] seq = optima |> Seq.map _.Point

    /// The best point for the objective's current data, or why there is none. Where the data make the objective
    /// `unbounded`, the ordinary peak is wanted, so a single fit skips its wider search.
    member _.Refit(?unbounded: bool) : Result<float[], string> =
        for search in optima do
            maximise TrustedUpdates search

        let fromAllStarts = optima.Count = 0 || starts.Length > 4 && optima[0].Gain > Upheaval

        days <- days + effort.Interval

        if fromAllStarts then
            Array.iter scout starts
        else
            for turn in 1 .. min starts.Length (turnsDue daysPerScout) do
                scout starts[(days / daysPerScout - turn) % starts.Length]

        prune ()

        if not (succeeded () || fromAllStarts) then
            Array.iter scout starts
            prune ()

        // A single fit has no earlier windows to learn the peaks from, and has the time to look further.
        if succeeded () && effort.ShowsDigits && unbounded <> Some true then
            for start in starts do
                scout (Array.map2 (fun own leader -> 0.5 * (own + leader)) start optima[0].Point)

            prune ()
            scoutBounds FarBound (fun _ -> true)
            prune ()
        elif succeeded () && (fromAllStarts || turnsDue DaysPerBoundScout > 0) then
            scoutBounds NearBound _.PeaksOnBounds
            prune ()

        match if succeeded () then ground optima[0] else Smooth with
        | Bumpy
        | Ridged -> KinkWalk.hop optimiser (maximise TrustedUpdates) optima[0]
        | _ -> ()

        if succeeded () then Ok(Array.copy optima[0].Point)
        elif optima.Count = 0 then Error "the likelihood is not finite at any starting point"
        else Error "the optimiser did not converge"
