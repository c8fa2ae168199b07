/// The search for a likelihood that has a cusp, and so a local peak, wherever its location meets an observation.
/// Gradients see only the nearest peak, so this visits them in turn, with the other coordinates following along.
module internal VarReports.Numerics.KinkWalk

open System

[<Literal>]
let private FewestVisits = 3

/// A walk turns back once it is this many times further below its best kink than the ground is rough.
[<Literal>]
let private Patience = 6.0

/// The least roughness that is assumed, in log-likelihood.
[<Literal>]
let private Smoothest = 0.002

/// How far the ground between two kinks may rise above them, for each sd that they lie apart.
[<Literal>]
let private BulgePerSd = 2.0

/// A location, with the other coordinates' best values there and the log-likelihood that is predicted for them.
[<NoEquality; NoComparison>]
type private Visit = { Point: float[]; Value: float; Slope: float }

let private visit (optimiser: Optimiser) (search: Search) (from: float[]) (location: float) : Visit =
    let point = Array.copy from

    for i in 1 .. point.Length - 1 do
        let moved = from[i] + search.Tangent[i] * (location - from[0])
        point[i] <- Math.Clamp(moved, optimiser.Coordinates[i].Lower, optimiser.Coordinates[i].Upper)

    point[0] <- location
    let struct (value, slope) = optimiser.Probe(point, search.Curvature)
    { Point = point; Value = value; Slope = slope }

/// The visits to the kinks about `start`, in their order.
let private walk (optimiser: Optimiser) (search: Search) (kinks: float[]) (start: int) : ResizeArray<Visit> =
    let path = ResizeArray [ { Point = Array.copy search.Point; Value = search.Value; Slope = 0.0 } ]
    let mutable first = start
    let mutable best = search.Value
    search.Roughness <- max Smoothest (0.9 * search.Roughness)
    let mutable moved = true

    while moved do
        moved <- false

        for leftward in [| kinks[start] < 0.0; kinks[start] >= 0.0 |] do
            let next = if leftward then first - 1 else first + path.Count
            let last = path[if leftward then 0 else path.Count - 1]
            let hopeful = abs (next - start) <= FewestVisits || last.Value > best - Patience * search.Roughness

            if hopeful && next >= 0 && next < kinks.Length then
                let found = visit optimiser search last.Point kinks[next]
                path.Insert((if leftward then 0 else path.Count), found)
                first <- min first next
                best <- max best found.Value
                moved <- true

                // How far the middle one of the last three lies off the line through the other two.
                if path.Count >= 3 then
                    let inner = path[if leftward then 2 else path.Count - 3]
                    let share = (last.Point[0] - inner.Point[0]) / (found.Point[0] - inner.Point[0])
                    let off = abs (last.Value - inner.Value - share * (found.Value - inner.Value))
                    search.Roughness <- max search.Roughness (if Double.IsFinite off then off else 0.0)

    path

/// Blunt kinks, and those that point downward, have their peaks between them: bisects while that promises to beat `best`.
[<TailCall>]
let rec private bisect (optimiser: Optimiser) (search: Search) (best: Visit) (left: Visit) (right: Visit) : Visit =
    let width = right.Point[0] - left.Point[0]
    let middle = visit optimiser search left.Point (left.Point[0] + 0.5 * width)
    let better = if middle.Value > best.Value then middle else best
    let promise = middle.Value + 0.25 * width * abs middle.Slope

    if not (promise > better.Value + 3e-4 && width > 1e-4) then better
    elif middle.Slope > 0.0 then bisect optimiser search better middle right
    else bisect optimiser search better left middle

/// Moves the search to the highest peak among the kinks near it. `climb` maximises it from where it stands.
let maximise (optimiser: Optimiser) (climb: Search -> unit) (kinks: float[]) (search: Search) : unit =
    let mutable start = 0

    for index in 1 .. kinks.Length - 1 do
        if abs (kinks[index] - search.Point[0]) < abs (kinks[start] - search.Point[0]) then
            start <- index

    optimiser.Pin 0
    search.Point[0] <- kinks[start]
    climb search

    if search.Status <> Status.Infeasible then
        let path = walk optimiser search kinks start
        let mutable best = path |> Seq.maxBy _.Value
        let first, last = path[0].Point, path[path.Count - 1].Point

        for i in 1 .. first.Length - 1 do
            search.Tangent[i] <- (last[i] - first[i]) / max 0.003 (last[0] - first[0])

        for index in 1 .. path.Count - 1 do
            let left, right = path[index - 1], path[index]

            if max left.Value right.Value > best.Value - BulgePerSd * (right.Point[0] - left.Point[0]) - 1e-9 then
                best <- bisect optimiser search best left right

        if best.Point[0] <> search.Point[0] then
            Array.Copy(best.Point, search.Point, best.Point.Length)
            climb search

    optimiser.Release()

/// For ground that is only bumpy: looks a tenth of a standard error to each side, and moves while that is higher.
let hop (optimiser: Optimiser) (climb: Search -> unit) (search: Search) : unit =
    let mutable hops = 8

    while hops > 0 do
        optimiser.Pin 0
        let left = visit optimiser search search.Point (search.Point[0] - 0.0025)
        let right = visit optimiser search search.Point (search.Point[0] + 0.0025)
        optimiser.Release()
        let best = if left.Value > right.Value then left else right
        hops <- if best.Value > search.Value then hops - 1 else 0

        if best.Value > search.Value then
            Array.Copy(best.Point, search.Point, best.Point.Length)
            climb search
