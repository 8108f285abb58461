"""Write data/dilog.txt: the dilogarithm on the real axis and around its singular points and seams.

Also print the constants of src/math/dilog.rs.
"""

import cmath
from pathlib import Path

import mpmath as mp  # type: ignore[import-untyped]

mp.mp.dps = 60


def main() -> None:
    for constant in (mp.zeta(2), *(mp.bernoulli(2 * n) / mp.factorial(2 * n + 1) for n in range(1, 19))):
        print([float(constant), float(constant - float(constant))])
    radii = (1e-20, 1e-8, 1e-3, 0.1, 0.49, 0.5, 0.7, 1 - 1e-9, 1, 1 + 1e-9, 1.3, 2, 2.1, 11, 1e4, 1e18)
    directions = [1, -1, *(cmath.rect(1, a) for a in (1e-9, -0.2, 0.7, 1.047, -1.048, 1.57, -2.2, 3.1415))]
    lines = [
        "# From derivations/dilog_table.py. Re and Im of z, then of Li2(z); real z > 1 lie above the cut."
    ]
    for z in (complex(centre + r * d) for centre in (0, 1) for r in radii for d in directions):
        value = mp.polylog(2, mp.mpc(z.real, z.imag or mp.mpf(10) ** -50))
        lines.append(f"{z.real!r} {z.imag + 0.0!r} {float(value.real)!r} {float(value.imag)!r}")
    (Path(__file__).parent.parent / "data/dilog.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
