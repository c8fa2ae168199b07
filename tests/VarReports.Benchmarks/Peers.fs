/// Times daily refits of the S&P 500 sample in gretl and in R's fGarch, and installs either from Debian if it is absent.
module VarReports.Benchmarks.Peers

open System
open System.ComponentModel
open System.Diagnostics
open System.IO

let sample: string = Path.Combine(AppContext.BaseDirectory, "sp500.csv")

/// What the program prints, or its complaint.
let private run (program: string) (arguments: string list) : Result<string, string> =
    let start =
        ProcessStartInfo(program, arguments, RedirectStandardOutput = true, RedirectStandardError = true)

    start.Environment["OMP_NUM_THREADS"] <- "1"
    start.Environment["OPENBLAS_NUM_THREADS"] <- "1"
    start.Environment["DEBIAN_FRONTEND"] <- "noninteractive"

    try
        use child = Process.Start start
        let errors = child.StandardError.ReadToEndAsync()
        let output = child.StandardOutput.ReadToEnd()
        child.WaitForExit()
        if child.ExitCode = 0 then Ok output else Error errors.Result
    with :? Win32Exception as failure ->
        Error failure.Message

let private install (package: string) : unit =
    eprintfn $"Installing {package}."

    for arguments in [ [ "update" ]; [ "install"; "-y"; "--no-install-recommends"; package ] ] do
        let outcome =
            if Environment.IsPrivilegedProcess then
                run "apt-get" arguments
            else
                run "sudo" ("apt-get" :: arguments)

        outcome
        |> Result.defaultWith (fun error -> failwith $"Install {package} by hand: {error}")
        |> ignore

/// Runs a script that prints "milliseconds N".
let private time (package: string) (program: string) (option: string) (script: string) : float =
    let file = Path.GetTempFileName()
    File.WriteAllText(file, script)

    let output =
        try
            run program [ option; file ]
            |> Result.defaultWith (fun _ ->
                install package
                run program [ option; file ] |> Result.defaultWith failwith)
        finally
            File.Delete file

    let line = output.Split '\n' |> Array.findBack _.StartsWith("milliseconds ")
    float (line.Split(' ')[1])

/// G: gretl's milliseconds for one refit of GARCH(1,1), over all 4,104 windows.
let gretl () : float =
    time
        "gretl"
        "gretlcli"
        "--batch"
        $"""
open "{sample}" --quiet
setobs 1 1 --special-time-series
series r = 100 * ldiff(close)
set stopwatch
loop i = 2..4105 --quiet
    smpl i i+999
    garch 1 1 ; r const --fcp --quiet
endloop
printf "milliseconds %%g\n", 1000 * $stopwatch / 4104
"""

let private fGarchArguments: Map<string, string> =
    Map
        [
            "garch-normal", "~garch(1, 1)"
            "garch-t", "~garch(1, 1), cond.dist = 'std'"
            "gjr-skewt", "~aparch(1, 1), delta = 2, include.delta = FALSE, cond.dist = 'sstd'"
            "aparch-t", "~aparch(1, 1), cond.dist = 'std'"
            "garch-nig", "~garch(1, 1), cond.dist = 'snig'"
        ]

/// fGarch's milliseconds for one refit, over 20 evenly spread windows; None for a model that it lacks.
let fGarch (model: string) : float option =
    Map.tryFind model fGarchArguments
    |> Option.map (fun arguments ->
        time
            "r-cran-fgarch"
            "Rscript"
            "--vanilla"
            $"""
suppressMessages(library(fGarch))
r <- 100 * diff(log(read.csv("{sample}")$close))
fit <- function(first) try(suppressWarnings(garchFit({arguments}, data = r[first + 0:999], trace = FALSE)), TRUE)
stopifnot(!inherits(fit(2001), "try-error"))
cat("milliseconds", 1000 * system.time(lapply(seq(1, 4104, 210), fit))[["elapsed"]] / 20, "\n")
""" )
