"""The method `series`: the paper's series for Gegenbauer polynomials, in polynomial arithmetic."""
