namespace VarReports.Numerics

/// The arrays of one likelihood evaluation, in the rescaled unit. All are padded for vector passes.
[<Sealed>]
type internal Workspace(capacity: int) =
    member val Count: int = 0 with get, set

    /// The pre-sample ε² and σ²: the mean squared residual.
    member val Presample: float = 0.0 with get, set

    /// εₜ, and zeros after the last.
    member val Residuals: float[] = padded capacity

    /// σ²ₜ, with one more day than the residuals: the forecast.
    member val Variances: float[] = padded capacity

    /// ∂ℓ/∂εₜ
    member val ByResidual: float[] = padded capacity

    /// ∂ℓ/∂σ²ₜ, and zeros after the last.
    member val ByVariance: float[] = padded capacity

/// A volatility model's recursion, with its scratch buffers.
type internal IRecursion =
    /// Fills Variances from Residuals and Presample.
    abstract Forward: work: Workspace * point: float[] -> unit

    /// After Forward, carries ByVariance back through the recursion, and may overwrite it. Writes ∂ℓ/∂point, adds to
    /// ByResidual, and returns ∂ℓ/∂Presample.
    abstract Reverse: work: Workspace * point: float[] * gradient: float[] -> float

/// A fitted volatility model: its coordinates, the unit that they are in, and the innovations' law.
[<NoEquality; NoComparison>]
type internal VolatilityFit = { Point: float[]; Scale: float; Law: Lazy<Law> }

/// How a model's news bends at ε = 0.
[<NoEquality; NoComparison>]
type internal News =
    | Square
    /// As |ε|, whose kinks are too shallow to be worth a visit each.
    | Absolute
    /// As |ε|ᵖ, with p from the coordinates.
    | Power of (float[] -> float)

[<NoEquality; NoComparison>]
type internal Volatility =
    {
        Name: string
        Summary: string
        Coordinates: Coordinate[]
        /// For returns of unit variance.
        Starts: float[][]
        /// Takes the longest window's length.
        NewRecursion: int -> IRecursion
        News: News
        /// In the returns' unit.
        Parameters: VolatilityFit -> (string * float)[]
        Persistence: VolatilityFit -> float
    }

module internal Volatility =
    /// The parameter names that volatility models keep for themselves.
    let letters: Set<string> = set [ "omega"; "alpha"; "beta"; "gamma"; "delta"; "phi"; "d" ]
