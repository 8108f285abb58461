"""Print the polynomials behind the logarithm and the phase in src/math/lanes.rs, and their errors."""

from collections.abc import Callable

import mpmath as mp  # type: ignore[import-untyped]

mp.mp.dps = 50


def fit(function: Callable[[mp.mpf], mp.mpf], limit: mp.mpf, terms: int) -> None:
    """Fit |f(x) - x|/x³ as a polynomial in x², for |x| up to the limit."""

    def tail(square: mp.mpf) -> mp.mpf:
        x = mp.sqrt(square)
        return abs(function(x) - x) / x**3 if square else mp.mpf(1) / 3

    coefficients, error = mp.chebyfit(tail, [0, limit**2], terms, error=True)
    print([float(coefficient) for coefficient in reversed(coefficients)])
    print(f"Relative error: {float(error * limit**2):.1e}")


if __name__ == "__main__":
    fit(mp.atanh, mp.mpf("0.2"), 7)
    fit(mp.atan, mp.tan(mp.pi / 8), 11)
