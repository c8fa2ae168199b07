namespace VarReports.Numerics

/// One direction of the optimiser's box. Coordinates are chosen so that constraints are plain bounds, and so that the
/// likelihood does not flatten towards them: 1/ν rather than ν.
type internal Coordinate =
    {
        /// What a binding bound constrains, in the user's terms.
        Name: string
        Lower: float
        Upper: float
        /// The finite-difference step that measures curvature.
        Step: float
        /// Whether a second peak often lies on one of its bounds, so that rolling fits look there too.
        PeaksOnBounds: bool
    }

module internal Coordinate =
    let between (name: string) (lower: float) (upper: float) : Coordinate =
        { Name = name; Lower = lower; Upper = upper; Step = 1e-6; PeaksOnBounds = false }

    /// The coordinate 1/x of a parameter x between the two bounds.
    let reciprocal (name: string) (lower: float) (upper: float) : Coordinate = between name (1.0 / upper) (1.0 / lower)

    /// The coordinate 1/√(1 + x) of a parameter x that gives the normal distribution as it grows.
    let steepness (name: string) (lower: float) (upper: float) : Coordinate =
        between name (1.0 / sqrt (1.0 + upper)) (1.0 / sqrt (1.0 + lower))

    let ofSteepness (x: Dual) : Dual = 1.0 / (x * x) - 1.0

    /// A location in standard deviations. Its wide step averages over the kinks that |ε| puts at each observation.
    let location (name: string) (limit: float) : Coordinate = { between name -limit limit with Step = 0.02 }

    let binds (coordinate: Coordinate) (value: float) : bool = value <= coordinate.Lower || value >= coordinate.Upper

/// What an objective is like along its first coordinate, a location, which can meet an observation.
[<NoEquality; NoComparison>]
type internal Ground =
    | Smooth
    /// Kinks make small local peaks.
    | Bumpy
    /// There may be a peak on each of these locations, which are ascending and distinct.
    | Cusps of float[]
    /// The cusps are ridges across the first two coordinates, and cross in too many peaks to visit.
    | Ridged

/// A function to maximise over a box.
type internal IObjective =
    abstract Coordinates: Coordinate[]

    /// Where searches begin. The first should suit typical daily returns.
    abstract Starts: float[][]

    /// The value at `point`, with its exact gradient. Not finite where the point is infeasible. Allocates nothing.
    abstract Evaluate: point: float[] * gradient: float[] -> float

    abstract Ground: near: float[] -> Ground

/// A log-likelihood, with what its standard errors need.
type internal ILikelihood =
    inherit IObjective

    /// The named parameters at `point`, in the data's unit.
    abstract Parameters: point: float[] -> (string * float)[]

    /// Each observation's log-likelihood at `point`, in the data's unit.
    abstract Contributions: point: float[] -> float[]
