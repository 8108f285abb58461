"""Write data/lightlike.txt: the three-point functions of a radiative transition.

C0 comes from the general formula of three_point_table.py. The tensors come from their definition:
with the two-point function B0(s) of two_point_table.py, the first is [B0(p1²) - mean B0]/(p1² - p2²),
and the mean over s is taken by quadrature.
"""

import random
from collections.abc import Iterator
from pathlib import Path

import mpmath as mp  # type: ignore[import-untyped]
from three_point_table import c0
from two_point_table import log_moment

Point = tuple[float, float, float, float]


def tensors(point: Point) -> list[mp.mpc]:
    p1, p2, a, b = map(mp.mpf, point)

    def b0(s: mp.mpf) -> mp.mpc:
        with mp.workdps(120):
            return -log_moment(0, s, a, b)

    with mp.workdps(50):
        threshold = (mp.sqrt(a) + mp.sqrt(b)) ** 2
        start = b0(p1)
        nodes = [0, (threshold - p2) / (p1 - p2), 1] if p2 < threshold < p1 else [0, 1]
        first = mp.quad(lambda u: start - b0(p2 + u * (p1 - p2)), nodes, maxdegree=5) / (p1 - p2)
        return [first, (start - b0(p2)) / (p1 - p2) - first]


def points() -> Iterator[Point]:
    rng = random.Random(1)
    loops = [
        (0, 300),
        (5e-4, 300),
        (4.8, 700),
        (173, 400),
        (250, 250),
        (250, 250.001),
        (900, 80.4),
        (173, 1e9),
    ]
    for first, second in loops:
        threshold = first + second
        parents = [30.0, 140.0, 3000.0]
        if threshold < 1e4:
            parents += [abs(first - second), *(threshold + step for step in (-20, -1, -0.004, 0.002, 2))]
        for parent in filter(None, parents):
            for gap in (0.001, 0.3, 0.009 * parent, 0.011 * parent, 0.4 * parent, parent):
                if gap <= parent:
                    a, b = rng.sample((first, second), 2)
                    yield parent**2, (parent - gap) ** 2, a**2, b**2


def main() -> None:
    lines = [
        "# From derivations/lightlike_table.py. p1² p2² a² b², then Re and Im of both C0 and both tensors."
    ]
    for point in points():
        p1, p2, a, b = point
        with mp.workdps(160):
            scalars = [
                c0((p1, 0, p2, other, own, own)) if own else mp.mpc(0) for own, other in ((a, b), (b, a))
            ]
        parts = [mp.chop(x, 1e-17 * abs(f)) for f in scalars + tensors(point) for x in (f.real, f.imag)]
        lines.append(" ".join([*map(repr, point), *(f"{float(x):.14g}" for x in parts)]))
    (Path(__file__).parent.parent / "data/lightlike.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
