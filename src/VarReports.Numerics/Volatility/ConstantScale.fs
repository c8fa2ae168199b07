/// No volatility model at all: the scale of an unconditional fit. Its coordinate is log σ.
module internal VarReports.Numerics.ConstantScale

open System

let private recursion: IRecursion =
    { new IRecursion with
        member _.Forward(work, point) = Span(work.Variances, 0, work.Count + 1).Fill(exp (2.0 * point[0]))

        member _.Reverse(work, _, gradient) =
            gradient[0] <- 2.0 * work.Variances[0] * sumVectors work.Count (fun t -> load work.ByVariance t)
            0.0
    }

let volatility: Volatility =
    {
        Name = "constant"
        Summary = "Constant scale"
        Coordinates = [| Coordinate.between "sigma" -8.0 3.0 |]
        Starts = [| [| 0.0 |] |]
        NewRecursion = fun _ -> recursion
        News = Square
        Parameters = fun fit -> [| "sigma", exp fit.Point[0] * fit.Scale |]
        Persistence = fun _ -> 0.0
    }
