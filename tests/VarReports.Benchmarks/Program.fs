/// Daily refits on one thread against their targets, as a Markdown table. Arguments name models; the default is all.
module VarReports.Benchmarks.Program

open System
open System.Diagnostics
open System.IO
open System.Threading
open VarReports.Application.Experiments
open VarReports.Numerics

/// How many refits must fit into G. Every other model of the studies may take 2 G.
let private targets: (string * float) list =
    [
        "garch-normal", 25.0
        "garch-t", 14.0
        "gjr-skewt", 7.0
        "egarch-t", 4.0
        "aparch-t", 3.0
        "figarch-t", 1.4
        "garch-nig", 3.5
    ]

let private returns: float[] =
    File.ReadAllLines(Peers.sample)[1..]
    |> Array.map (fun line -> float (line.Split(',')[1]))
    |> Array.pairwise
    |> Array.map (fun (before, after) -> log (after / before))

type private Timing = { Milliseconds: float; Evaluations: float; FailedFits: int }

/// One refit with its VaR and ES on both tails at three levels. The best of at least two passes and two
/// seconds; the first pass also compiles the code.
let private measure (name: string) : Timing =
    let job = ForecastJob(returns, [| Model.Parse name |], ForecastPlan())

    let pass () =
        let watch = Stopwatch.StartNew()
        let blocks = Array.init job.BlockCount (fun index -> job.RunBlock(index, CancellationToken.None))
        let forecast = Array.exactlyOne (job.Assemble blocks)
        let refits = float forecast.RefitDays.Length

        {
            Milliseconds = watch.Elapsed.TotalMilliseconds / refits
            Evaluations = float (Array.sumBy (fun (block: ForecastBlock) -> block.Evaluations) blocks) / refits
            FailedFits = forecast.FailedFits.Length
        }

    let total = Stopwatch.StartNew()

    [
        pass ()
        pass ()
        while total.Elapsed.TotalSeconds < 2.0 do
            pass ()
    ]
    |> List.minBy _.Milliseconds

let private share (perG: float) : string = if perG >= 1.0 then $"G/%.1f{perG}" else $"%.2f{1.0 / perG} G"

let private report (g: float) (name: string) : bool =
    let timing = measure name
    let target = Map targets |> Map.tryFind name |> Option.defaultValue 0.5
    let met = g / timing.Milliseconds >= target

    let peer =
        Peers.fGarch name
        |> Option.map (fun peer -> $"%.0f{peer} ms, {peer / timing.Milliseconds:N0}×")
        |> Option.defaultValue ""

    let cells =
        [
            $"`{name}`"
            $"%.0f{1000.0 * timing.Milliseconds}"
            share (g / timing.Milliseconds)
            share target + (if met then "" else " MISSED")
            $"%.1f{timing.Evaluations}"
            string timing.FailedFits
            peer
        ]

    Console.WriteLine("| " + String.Join(" | ", cells) + " |")
    met

[<EntryPoint>]
let main (arguments: string[]) : int =
    let all = Seq.append (List.map fst targets) (Study.All |> Seq.collect _.Settings.Models)
    let names = if arguments.Length > 0 then arguments else Array.ofSeq (Seq.distinct all)
    let g = List.min [ Peers.gretl (); Peers.gretl () ]
    printfn $"G = %.3f{g} ms\n"
    printfn "| model | µs per refit | which is | target | evaluations | failed fits | fGarch |"
    printfn "|---|--:|--:|--:|--:|--:|--:|"
    let missed = names |> Array.filter (report g >> not)
    printfn $"\n{names.Length - missed.Length} of {names.Length} targets met."
    if missed.Length = 0 then 0 else 1
