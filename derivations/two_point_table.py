"""Write data/two_point.txt: the two-point functions at Q² = 1, from their Feynman integrals.

The integrals of x^n ln Δ are taken root by root with 120 digits, which makes cancellations harmless.
The derivatives are difference quotients. Some rows are confirmed by plain quadrature.
"""

import math
import random
from collections.abc import Iterator
from pathlib import Path

import mpmath as mp  # type: ignore[import-untyped]

mp.mp.dps = 120
Point = tuple[float, float, float]


def log_moment(n: int, p: mp.mpf, m0: mp.mpf, m1: mp.mpf) -> mp.mpc:
    """∫ x^n ln(Δ - i0) over [0, 1]."""
    if p == 0:
        p = mp.mpf(10) ** -30 * max(m0, m1)
    shift = mp.mpc(0, mp.mpf(10) ** -70)
    m0, m1 = m0 - shift, m1 - shift
    s = m0 - m1 + p
    root = mp.sqrt(s * s - 4 * p * m0)
    total = mp.log(m0) / (n + 1)
    for y in ((s + root) / (2 * m0), (s - root) / (2 * m0)):
        tail = sum(y ** (k - n - 1) / k for k in range(1, n + 2))
        total += ((1 - y ** (-n - 1)) * mp.log(1 - y) - tail) / (n + 1)
    return total


def functions(point: Point) -> list[mp.mpc]:
    """B0, B1, B00, dB0/dp², dB1/dp²."""
    with mp.workdps(250):
        p, m0, m1 = map(mp.mpf, point)
        step = mp.mpf(10) ** -40 * max(m0, m1, abs(p))
        g = [log_moment(n, p, m0, m1) for n in range(3)]
        slope = [
            (log_moment(n, p + 2 * step, m0, m1) - log_moment(n, p + step, m0, m1)) / step for n in (0, 1)
        ]
        b00 = ((m0 + m1) / 2 - p / 6 - m0 * g[0] - (m1 - m0 - p) * g[1] - p * g[2]) / 2
        return [-g[0], g[1], b00, -slope[0], slope[1]]


def confirm(point: Point) -> None:
    p, m0, m1 = point
    with mp.workdps(25):
        roots = [mp.re(x) for x in mp.polyroots([p, m1 - m0 - p, m0], extraprec=200)]
        nodes = [0, *sorted(x for x in roots if 0 < x < 1), 1]
        b1 = mp.quad(lambda x: x * mp.conj(mp.log(p * x * (x - 1) + m1 * x + m0 * (1 - x) or 1)), nodes)
        assert abs(b1 - functions(point)[1]) < 1e-12, point


def points() -> Iterator[Point]:
    rng = random.Random(1)
    for ratio in (0, 1e-18, 1e-9, 1e-4, 0.03, 0.3, 0.79, 0.95, 1 - 1e-4, 1 - 1e-9, 1):
        heavy = float(f"{10 ** rng.uniform(-2, 6):.2g}")
        light = heavy * ratio
        momenta = [0, 1e-14, 1e-7, 1e-3, 0.039, 0.041, 0.19, 0.5, 2.5, 9, 1e4, 1e12]
        momenta += [-1e-9, -0.01, -0.3, -20, -1e9]
        for edge in sorted({(1 + math.sqrt(ratio)) ** 2, (1 - math.sqrt(ratio)) ** 2} - {0}):
            momenta += [edge * (1 + side * gap) for side in (-1, 1) for gap in (1e-10, 1e-6, 1e-3, 0.05)]
        if ratio > 0:
            momenta += [1, ratio]
        for p in momenta:
            yield (p * heavy, heavy, light) if rng.random() < 0.5 else (p * heavy, light, heavy)
    yield from ((3.0, 0.0, 0.0), (-3.0, 0.0, 0.0), (1.0, 4.0, 9.0), (1.0, 9.0, 4.0))


def main() -> None:
    for point in ((2.0, 1.0, 3.0), (20.0, 1.0, 3.0), (-5.0, 3.0, 0.1), (0.1, 3.0, 1.0)):
        confirm(point)
    lines = [
        "# From derivations/two_point_table.py. p² m0² m1², then Re and Im of B0 B1 B00 dB0 dB1 at Q² = 1."
    ]
    for point in points():
        size = max(map(abs, point))
        units = (1, 1, size, 1 / size, 1 / size)
        parts = [mp.chop(x / u, 1e-20) * u for f, u in zip(functions(point), units) for x in (f.real, f.imag)]
        lines.append(" ".join([*map(repr, point), *(f"{float(x):.17g}" for x in parts)]))
    (Path(__file__).parent.parent / "data/two_point.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
