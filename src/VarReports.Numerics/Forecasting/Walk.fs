namespace VarReports.Numerics

open System

/// A fit that is in use, with the largest |return| of its window.
[<NoEquality; NoComparison>]
type internal GoodFit = { Fitted: Fitted; Largest: float }

/// One model's way through one block of days: it refits, keeps the last good fit, and records the forecasts.
[<Sealed>]
type internal Walk(schedule: Schedule, context: Context, model: ModelSpec, firstDay: int, lastDay: int) =
    let requests = context.Requests
    let newTable () = requests |> Array.map (fun _ -> Array.create (lastDay - firstDay + 1) nan)
    let var = newTable ()
    let es = newTable ()
    let offered = requests |> Array.map (fun request -> (Composition.lacks model request.Level).IsNone)
    let refits = ResizeArray<int * (string * float)[]>()
    let failedFits = ResizeArray<FailedFit>()
    let mutable good: GoodFit option = None
    let mutable failure: FailedFit option = None

    /// No VaR is believed beyond 10 times the window's largest return, or more where the level lies beyond the window.
    let limit (request: Request) (days: int) (largest: float) =
        10.0 * largest * max 1.0 (Math.Cbrt(1.0 / (float days * request.Level)))

    /// Records the forecasts from `window` for the days from `day` on; false when one of them is not believable.
    let record (fit: GoodFit) (window: float[]) (day: int) =
        let seen = if schedule.InSample then schedule.Evaluated else window
        let forecast = fit.Fitted.Forecast seen
        let largest = max fit.Largest (Sample.largestSize seen)
        let firstPosition = if schedule.InSample then 0 else seen.Length
        let mutable believable = true

        for index in 0 .. requests.Length - 1 do
            if offered[index] then
                let highest = limit requests[index] seen.Length largest

                for position in firstPosition .. seen.Length do
                    let risk = forecast position index
                    let slot = max 0 (day - firstDay) + position - firstPosition
                    var[index][slot] <- risk.Var
                    es[index][slot] <- if risk.Es <= 10.0 * highest then risk.Es else nan
                    believable <- believable && (requests[index].IsSuper || abs risk.Var <= highest)

        believable

    let attempt (forecaster: Forecaster) (window: float[]) (day: int) =
        forecaster window
        |> Result.bind (fun fitted ->
            let fit = { Fitted = fitted; Largest = Sample.largestSize window }

            if record fit window day then
                Ok fit
            else
                Error "the fit gives a VaR out of all proportion to the returns")

    /// A fit off the schedule. It has a forecaster of its own, so nothing that other models share changes.
    let fitOn (day: int) =
        attempt (Composition.start context [| model |] |> Array.head) (schedule.Window day) day
        |> Result.toOption

    /// The latest good fit before this block.
    let lookBack () =
        // A model that fails on the very first day has failed as a whole, and no search is needed.
        if firstDay = schedule.FirstDay || (fitOn schedule.FirstDay).IsNone then
            None
        else
            seq { firstDay - schedule.Interval .. -schedule.Interval .. schedule.FirstDay } |> Seq.tryPick fitOn

    let outOfProportion = "the last good fit gives a VaR out of all proportion to the returns"

    let carryOn (window: float[]) (day: int) =
        if not (record good.Value window day) then
            match fitOn day with
            | Some fit ->
                good <- Some fit
                failedFits.Add(FailedFit(day, outOfProportion + ", so the model was refitted early"))
                refits.Add(day, fit.Fitted.Parameters)
            | None -> failure <- Some(FailedFit(day, outOfProportion))

    let refit (forecaster: Forecaster) (window: float[]) (day: int) =
        match attempt forecaster window day with
        | Ok fit -> good <- Some fit
        | Error reason ->
            failedFits.Add(FailedFit(day, reason))
            good <- Option.orElseWith lookBack good

            match good with
            | Some fit when record fit window day -> ()
            | Some _ -> failure <- Some(FailedFit(day, $"{reason}, and {outOfProportion}"))
            | None -> failure <- Some(FailedFit(day, "the first window cannot be fitted: " + reason))

        good |> Option.iter (fun fit -> refits.Add(day, fit.Fitted.Parameters))

    /// By request, then by day of the block.
    member _.Var: float[][] = var

    member _.Es: float[][] = es
    member _.Refits: (int * (string * float)[]) seq = refits
    member _.FailedFits: FailedFit seq = failedFits
    member _.Failure: FailedFit option = failure

    member _.Step(forecaster: Forecaster, window: float[], day: int) : unit =
        if failure.IsNone then
            if (day - schedule.FirstDay) % schedule.Interval = 0 then
                refit forecaster window day
            else
                carryOn window day

    /// Lets go of the fit, and with it of the forecaster's buffers.
    member _.Finish() : unit = good <- None
