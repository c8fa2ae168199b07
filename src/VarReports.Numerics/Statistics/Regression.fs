/// Ordinary least squares through the Cholesky factor L of X'X, which also gives every nested regression.
module internal VarReports.Numerics.Regression

open System
open System.Numerics

/// Columns are views, so that the lags of a series share its array.
type Column = ArraySegment<float>

type Solution =
    {
        /// L, by rows.
        Factor: float[][]
        /// L⁻¹X'y. The square of entry j is what column j explains beyond the columns before it.
        Effects: float[]
        /// y'y.
        SumOfSquares: float
        Rows: int
    }

let dot (left: Column) (right: Column) : float =
    let width = Vector<float>.Count
    let whole = left.Count - left.Count % width
    let mutable lanes = Vector<float>.Zero
    let mutable row = 0

    while row < whole do
        lanes <- lanes + Vector(left.Array, left.Offset + row) * Vector(right.Array, right.Offset + row)

        row <- row + width

    let mutable total = Vector.Sum lanes

    for rest in whole .. left.Count - 1 do
        total <- total + left[rest] * right[rest]

    total

let constant (rows: int) : Column = Column(Array.create rows 1.0)

/// The last `rows` days of a series, each moved back by `lag` days.
let lagged (values: float[]) (rows: int) (lag: int) : Column = Column(values, values.Length - rows - lag, rows)

/// L⁻¹b.
let private forwardSubstitute (factor: float[][]) (target: float[]) : float[] =
    let solved = Array.copy target

    for row in 0 .. solved.Length - 1 do
        for column in 0 .. row - 1 do
            solved[row] <- solved[row] - factor[row][column] * solved[column]

        solved[row] <- solved[row] / factor[row][row]

    solved

/// None when a column is a combination of those before it, to five digits, whatever the columns' units.
let solve (columns: Column[]) (response: Column) : Solution option =
    let factor = Array.zeroCreate<float[]> columns.Length

    let addRow (index: int) =
        let column = columns[index]

        let row = forwardSubstitute factor (Array.init index (fun before -> dot columns[before] column))

        let length = dot column column
        let unexplained = length - Array.sumBy (fun entry -> entry * entry) row
        factor[index] <- Array.append row [| sqrt unexplained |]
        unexplained > 1e-10 * length

    if response.Count > columns.Length && Seq.forall addRow (seq { 0 .. columns.Length - 1 }) then
        Some
            {
                Factor = factor
                Effects = forwardSubstitute factor (Array.map (dot response) columns)
                SumOfSquares = dot response response
                Rows = response.Count
            }
    else
        None

/// The sum of squares that the first `count` columns explain.
let explainedBy (count: int) (solution: Solution) : float =
    Array.take count solution.Effects |> Array.sumBy (fun effect -> effect * effect)

let explained (solution: Solution) : float = explainedBy solution.Effects.Length solution

/// Column j of L⁻¹, whose squared length is entry (j, j) of (X'X)⁻¹.
let private inverseColumn (column: int) (solution: Solution) : Column =
    Array.init solution.Effects.Length (fun row -> if row = column then 1.0 else 0.0)
    |> forwardSubstitute solution.Factor
    |> Column

let coefficient (column: int) (solution: Solution) : float =
    dot (inverseColumn column solution) (Column solution.Effects)

/// A coefficient over its standard error, when the errors' variance is known.
let zRatio (errorVariance: float) (column: int) (solution: Solution) : float =
    let inverse = inverseColumn column solution
    coefficient column solution / sqrt (errorVariance * dot inverse inverse)

/// Whether residuals are left, beyond rounding, to estimate a variance from.
let hasResiduals (solution: Solution) : bool =
    solution.SumOfSquares - explained solution > 1e-10 * solution.SumOfSquares

let tRatio (column: int) (solution: Solution) : float =
    let degrees = solution.Rows - solution.Effects.Length
    zRatio ((solution.SumOfSquares - explained solution) / float degrees) column solution

/// The Lagrange multiplier statistic nR², when the first column is the constant.
let lagrangeMultiplier (solution: Solution) : float =
    let ofMean = explainedBy 1 solution

    float solution.Rows * (explained solution - ofMean) / (solution.SumOfSquares - ofMean)
