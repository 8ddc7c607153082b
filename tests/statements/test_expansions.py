from fractions import Fraction

import precise_entropy as pe


def test_legendre_has_the_fitted_coefficients_and_a_sharp_constant():
    found = pe.expansion("gegenbauer", lam="1/2", terms=3, start=10**5, digits=20)
    assert list(map(str, found.coefficients[:2])) == ["-0.54841729471054513527", "0.098472432275354809416"]
    assert found.coefficients[2].lower == found.coefficients[2].upper == Fraction(1, 8)
    assert found.least_constant <= Fraction("0.008206036") <= found.constant < Fraction("0.0083")
