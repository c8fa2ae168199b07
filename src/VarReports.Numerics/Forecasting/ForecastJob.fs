namespace VarReports.Numerics

open System
open System.Threading

/// The forecasts for one block of days. Pass all of a job's blocks to ForecastJob.Assemble.
[<Sealed>]
type ForecastBlock internal (index: int, walks: Walk[], evaluations: int64) =
    member internal _.Evaluations: int64 = evaluations
    member internal _.Index: int = index
    member internal _.Walks: Walk[] = walks

/// <summary>Day-ahead VaR and ES forecasts of some models for one series of log returns.</summary>
/// <exception cref="T:System.ArgumentException">The plan does not suit the returns; the message says why.</exception>
[<Sealed>]
type ForecastJob(returns: float[], models: Model[], plan: ForecastPlan) =
    let schedule = Schedule(Array.copy returns, plan)
    let specs = models |> Array.map _.Spec
    let requests = schedule.Requests
    let cellCount = requests.Length / 2

    let cell (spec: ModelSpec) (walks: Walk[]) (index: int) =
        let request = requests[index]
        let var = walks |> Array.collect (fun walk -> walk.Var[index])
        let es = walks |> Array.collect (fun walk -> walk.Es[index])
        let superVar = walks |> Array.collect (fun walk -> walk.Var[cellCount + index])
        let withoutEs = es |> Array.sumBy (fun value -> if Double.IsNaN value then 1 else 0)

        let note =
            match spec, Composition.lacks spec request.Level with
            | _, Some reason -> Some reason
            | Whole { LacksEs = Some reason }, _ -> Some reason
            | _ when withoutEs > 0 ->
                Some
                    $"ES is infinite, or all but, in {withoutEs} of {es.Length} forecasts: the fitted tail is too heavy"
            | _ -> None

        CellForecast(request.Tail, request.Level, var, es, superVar, note)

    let assemble (model: Model) (walks: Walk[]) =
        match walks |> Array.tryPick _.Failure with
        | Some failure -> ModelForecast(model.Name, [||], [||], [||], [||], Some failure)
        | None ->
            let days, estimates = walks |> Seq.collect _.Refits |> Array.ofSeq |> Array.unzip

            let paths =
                estimates[0]
                |> Array.mapi (fun index (name, _) ->
                    ParameterPath(name, estimates |> Array.map (fun row -> snd row[index])))

            let failedFits = walks |> Seq.collect _.FailedFits |> Array.ofSeq
            ModelForecast(model.Name, Array.init cellCount (cell model.Spec walks), days, paths, failedFits, None)

    /// The first evaluated day, as an index into the returns.
    member _.FirstDay: int = schedule.FirstDay

    /// The last evaluated day, inclusive.
    member _.LastDay: int = schedule.LastDay

    /// The number of blocks, each about 250 days.
    member _.BlockCount: int = schedule.BlockCount

    /// Forecasts one block. Blocks are independent: run in any order, on any threads, they give the same numbers.
    member _.RunBlock(index: int, cancellation: CancellationToken) : ForecastBlock =
        ArgumentOutOfRangeException.ThrowIfNegative index
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, schedule.BlockCount)
        let firstDay, lastDay = schedule.Block index

        let context =
            {
                Requests = requests
                Capacity = schedule.Capacity lastDay
                Effort =
                    if schedule.InSample then
                        Effort.Single cancellation
                    else
                        Effort.Every(schedule.Interval, cancellation)
            }

        let forecasters = Composition.start context specs
        let walks = specs |> Array.map (fun spec -> Walk(schedule, context, spec, firstDay, lastDay))

        for day in firstDay .. (if schedule.InSample then firstDay else lastDay) do
            cancellation.ThrowIfCancellationRequested()
            let window = schedule.Window day
            (walks, forecasters) ||> Array.iter2 (fun walk forecaster -> walk.Step(forecaster, window, day))

        walks |> Array.iter _.Finish()
        ForecastBlock(index, walks, context.Effort.Evaluations)

    /// Joins all of the job's blocks into a forecast for each model, in the models' order.
    member _.Assemble(blocks: ForecastBlock[]) : ModelForecast[] =
        let ordered = blocks |> Array.sortBy _.Index

        if Array.map (fun (block: ForecastBlock) -> block.Index) ordered <> Array.init schedule.BlockCount id then
            invalidArg (nameof blocks) "Pass each of the job's blocks once."

        models
        |> Array.mapi (fun index model -> assemble model (ordered |> Array.map (fun block -> block.Walks[index])))

    /// Runs every block on this thread.
    member this.Run() : ModelForecast[] =
        this.Assemble(Array.init schedule.BlockCount (fun index -> this.RunBlock(index, CancellationToken.None)))
