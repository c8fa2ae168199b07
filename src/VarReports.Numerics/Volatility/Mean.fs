namespace VarReports.Numerics

/// The conditional mean μ + φ(rₜ₋₁ − μ). A model's coordinates are none, μ, or μ and φ; what it lacks is 0.
/// The return before the sample is μ.
[<NoEquality; NoComparison>]
type internal Mean = { Name: string; Summary: string; Coordinates: Coordinate[] }

module internal Mean =
    let private mu: Coordinate = Coordinate.location "mu" 1e9

    let constant: Mean = { Name = "constant"; Summary = "Constant mean"; Coordinates = [| mu |] }
    let zero: Mean = { Name = "zero"; Summary = "Zero mean"; Coordinates = [||] }

    let ar1: Mean =
        { Name = "ar1"; Summary = "AR(1) mean"; Coordinates = [| mu; Coordinate.location "ar1" 0.99 |] }

    let inline private at (point: float[]) (index: int) : float = if index < point.Length then point[index] else 0.0

    let forecast (point: float[]) (returns: float[]) (day: int) : float =
        let mu = at point 0
        if day = 0 then mu else mu + at point 1 * (returns[day - 1] - mu)

    /// Fills the workspace's Residuals and Presample.
    let forward (point: float[]) (returns: float[]) (work: Workspace) : unit =
        let mu, phi, residuals = lanes (at point 0), at point 1, work.Residuals
        residuals[0] <- returns[0] - at point 0

        eachVector work.Count (fun t ->
            store residuals (t + 1) (load returns (t + 1) - mu - (load returns t - mu) * phi))

        System.Array.Clear(residuals, work.Count, 2 * Width)
        work.Presample <- sumVectors work.Count (fun t -> load residuals t * load residuals t) / float work.Count

    /// Writes the gradient, from ByResidual and ∂ℓ/∂Presample.
    let reverse (point: float[]) (returns: float[]) (work: Workspace) (byPresample: float) (gradient: float[]) : unit =
        if point.Length > 0 then
            let weight = 2.0 * byPresample / float work.Count
            let inline slope t = mulAdd (load work.Residuals t) (lanes weight) (load work.ByResidual t)
            let later = sumVectors (work.Count - 1) (fun t -> slope (t + 1))
            gradient[0] <- -firstLane(slope 0) - (1.0 - at point 1) * later

            if point.Length > 1 then
                gradient[1] <- -sumVectors (work.Count - 1) (fun t -> slope (t + 1) * (load returns t - lanes point[0]))
