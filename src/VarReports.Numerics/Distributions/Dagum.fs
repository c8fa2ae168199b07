/// Dagum's distribution, that of 1/X for Burr's X: F(x) = (1 + x⁻ᶜ)⁻ᵏ for x > 0.
module internal VarReports.Numerics.Dagum

let private form ({ A = c; B = k }: Duals) : Form = Burr.form c k (c * k) (Burr.moment c k -1.0) (Burr.moment c k -2.0)

let family: Family = { Burr.family with Name = "dagum"; Summary = "Dagum"; Form = form }
