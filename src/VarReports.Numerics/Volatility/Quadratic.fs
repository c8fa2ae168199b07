/// The volatility models in which σ² is linear in the last ε² and σ².
module internal VarReports.Numerics.Quadratic

open System

let omega: Coordinate = { Coordinate.between "omega" 1e-8 100.0 with Step = 1e-7 }

/// β's share of the room that the news coefficients leave under a persistence of 1.
let betaShare: Coordinate = Coordinate.between "beta" 0.0 1.0

/// `coefficients` gives ω, the coefficients of ε² after a rise and after a fall, and β.
let recursion (coefficients: Duals -> Duals) (capacity: int) : IRecursion =
    let threshold = Threshold.Recursion capacity

    { new IRecursion with
        member _.Forward(work, point) =
            let c = coefficients (Dual.variables point)
            let residuals = work.Residuals
            eachVector work.Count (fun t -> store threshold.News t (load residuals t * load residuals t))

            threshold.Forward(
                { Omega = c.A.Value; Up = c.B.Value; Down = c.C.Value; Beta = c.D.Value },
                residuals,
                work.Count,
                work.Presample,
                work.Presample
            )

            Array.Copy(threshold.Levels, work.Variances, work.Count + 1)

        member _.Reverse(work, point, gradient) =
            Array.Copy(work.ByVariance, threshold.Slopes, work.Count)
            let slopes = threshold.Reverse(work.Residuals, work.Count)
            threshold.AddThroughSquares work
            let c, by = coefficients (Dual.variables point), slopes.By
            Dual.writeSlopes gradient (c.A * by.Omega + c.B * by.Up + c.C * by.Down + c.D * by.Beta)
            slopes.ByFirstNews + slopes.ByFirstLevel
    }

/// A model without coordinates that reports the first `reported` of ω, α, β and γ.
let create (name: string) (summary: string) (reported: int) (coefficients: Duals -> Duals) : Volatility =
    {
        Name = name
        Summary = summary
        Coordinates = [||]
        Starts = [| [||] |]
        NewRecursion = recursion coefficients
        News = Square
        Parameters =
            fun fit ->
                let c = coefficients (Dual.variables fit.Point)

                Array.take
                    reported
                    [|
                        "omega", c.A.Value * fit.Scale * fit.Scale
                        "alpha", c.B.Value
                        "beta", c.D.Value
                        "gamma", c.C.Value - c.B.Value
                    |]
        Persistence =
            fun fit ->
                let c = coefficients (Dual.variables fit.Point)
                0.5 * (c.B.Value + c.C.Value) + c.D.Value
    }
