"""Write data/three_point.txt: the scalar three-point function in the kinematics of decays.

    three_point_table.py [ROWS SEED FILE]

Each value is a sum of twelve dilogarithms with 160 digits, with a small imaginary part in the masses
and small shifts that lift every degeneracy. That formula is first confirmed by plain quadrature of
the Feynman integral, along a contour that avoids its poles.
"""

import math
import random
import sys
from pathlib import Path

import mpmath as mp  # type: ignore[import-untyped]

mp.mp.dps = 160
Point = tuple[float, ...]
SERIES = [mp.bernoulli(2 * n) / mp.factorial(2 * n + 1) for n in range(70, 0, -1)]


def dilog(z: mp.mpc) -> mp.mpc:
    """Li2 to 100 digits, much faster than `polylog`."""
    if abs(z) > 1:
        return -dilog(1 / z) - mp.zeta(2) - mp.log(-z) ** 2 / 2
    if z.real > 0.5:
        return -dilog(1 - z) + mp.zeta(2) - mp.log(z) * mp.log(1 - z)
    u = -mp.log(1 - z)
    return u - u * u / 4 + u**3 * mp.polyval(SERIES, u * u)


def c0(point: Point) -> mp.mpc:
    scale = max(map(abs, point))
    p = [x + scale * mp.mpf(10) ** -70 * shift for x, shift in zip(point[:3], (1, -3, 7))]
    m = [x - scale * mp.mpc(0, 10) * mp.mpf(10) ** -68 for x in point[3:]]
    kallen = (p[0] - p[1] - p[2]) ** 2 - 4 * p[1] * p[2]
    if kallen < 0:  # A threshold, overstepped by rounding: move the largest leg back onto it.
        i = max(range(3), key=lambda i: abs(p[i]))
        b, c = p[i - 1], p[i - 2]
        kallen = b * c * mp.mpf(10) ** -40
        p[i] = b + c + mp.sign(p[i]) * mp.sqrt(4 * b * c + kallen)
    sigma, total = mp.sqrt(kallen), 0
    for i in range(3):
        j, k = (i + 1) % 3, (i + 2) % 3
        rise = m[j] - m[i] - p[i]
        slope = (p[i] * (p[i] - p[j] - p[k] + 2 * m[k] - m[i] - m[j]) - (p[j] - p[k]) * (m[i] - m[j])) / sigma
        pole = ((slope - rise) / (2 * p[i])).real
        root = mp.sqrt(rise**2 - 4 * p[i] * m[i])
        for y in ((root - rise) / (2 * p[i]), (-root - rise) / (2 * p[i])):
            total += dilog(pole / (pole - y)) - dilog((pole - 1) / (pole - y))
    return -total / sigma


def by_quadrature(point: Point) -> mp.mpc:
    p1, p2, p3, m0, m1, m2 = point

    def integrand(s: float, t: float) -> complex:
        def delta(s: complex, t: complex) -> complex:
            x0, x1, x2 = 1 - s, s * (1 - t), s * t
            return x0 * m0 + x1 * m1 + x2 * m2 - x0 * x1 * p1 - x1 * x2 * p2 - x2 * x0 * p3

        def contour(s: float, t: float) -> tuple[complex, complex]:
            along_s, along_t = delta(s + 0.5, t) - delta(s - 0.5, t), delta(s, t + 0.5) - delta(s, t - 0.5)
            return s - 0.1j * s * (1 - s) * along_s, t - 0.1j * t * (1 - t) * along_t

        h = 1e-5
        ds = [(a - b) / (2 * h) for a, b in zip(contour(s + h, t), contour(s - h, t))]
        dt = [(a - b) / (2 * h) for a, b in zip(contour(s, t + h), contour(s, t - h))]
        z = contour(s, t)
        return -z[0] * (ds[0] * dt[1] - ds[1] * dt[0]) / delta(*z)

    nodes = [i / 4 for i in range(5)]
    return mp.fp.quad(integrand, nodes, nodes)


def random_point(rng: random.Random) -> Point:
    def gap() -> float:
        return rng.choice((-1, 1)) * 10 ** rng.uniform(-12, -1)

    def mass(known: list[float]) -> float:
        kind = rng.random()
        if kind < 0.15:
            return 0.0
        if kind < 0.45 and known:
            return rng.choice(known) * (1 + rng.choice((0, 0, gap())))
        if kind < 0.55:
            return float(rng.randint(1, 5) * 100)
        return float(f"{10 ** (rng.uniform(2, 3.3) if kind < 0.85 else rng.uniform(-3, 6)):.3g}")

    while True:
        masses: list[float] = []
        for _ in range(6):
            masses.append(mass(masses))
        rng.shuffle(masses)
        legs, lines = masses[:3], masses[3:]
        i = rng.randrange(3)
        kind, near = rng.random(), rng.choice((0, gap(), gap()))
        if kind < 0.2:  # the threshold of the decay
            legs[i] = (legs[i - 1] + legs[i - 2]) * (1 + abs(near))
        elif kind < 0.4:  # a threshold or pseudo-threshold of the loop
            legs[i] = abs(lines[i] + rng.choice((1, 1, -1)) * lines[i - 2]) * (1 + near)
        p, m = [x * x for x in legs], [x * x for x in lines]
        if rng.random() < 0.05:
            p[i] = -p[i]
        soft = any(m[i] == 0 and p[i] == m[i - 2] and p[i - 1] == m[i - 1] for i in range(3))
        collinear = any(p[i] == m[i] == m[i - 2] == 0 for i in range(3))
        if (min(p) < 0 or 2 * max(legs) >= math.fsum(legs)) and not soft and not collinear:
            return (*p, *m)


def sensitivity(point: Point, value: mp.mpc) -> float:
    """How far C0 moves, relative to itself, with the last bit of a leg that is near a threshold."""
    worst = 0.0
    for i in range(3):
        masses = math.sqrt(point[3 + i]), math.sqrt(point[3 + (i + 1) % 3])
        if min(masses) > 0 and abs(point[i] - sum(masses) ** 2) < 1e-4 * point[i]:
            moved = tuple(x * (1 - 2**-52) if j == i else x for j, x in enumerate(point))
            worst = max(worst, float(abs(c0(moved) / value - 1)))
    return worst


def main() -> None:
    for check in (
        (1, 0.1, 0.2, 1, 2, 3),
        (9, 1, 0.5, 1, 2, 1.5),
        (0, 7, 12, 1, 1, 1.2),
        (-3, 1, 8, 0.5, 2, 1),
    ):
        assert abs(by_quadrature(check) / c0(check) - 1) < 1e-6, check
    assert abs(dilog(mp.mpc(0.6, 0.9)) - mp.polylog(2, mp.mpc(0.6, 0.9))) < mp.mpf(10) ** -100
    default = ("1800", "1", str(Path(__file__).parent.parent / "data/three_point.txt"))
    rows, seed, path = sys.argv[1:] or default
    rng = random.Random(int(seed))
    lines = [
        "# From derivations/three_point_table.py. p1² p2² p3² m0² m1² m2², Re C0, Im C0, and the relative",
        "# change of C0 with the last bit of a leg that is near a threshold.",
    ]
    for _ in range(int(rows)):
        point = random_point(rng)
        value = c0(point)
        parts = [float(mp.chop(x / abs(value), 1e-18) * abs(value)) for x in (value.real, value.imag)]
        words = [repr(x).removesuffix(".0") for x in (*point, *parts)]
        lines.append(" ".join([*words, f"{sensitivity(point, value):.1g}"]))
    Path(path).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
