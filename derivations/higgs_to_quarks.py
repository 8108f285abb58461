"""The O(alpha_s) correction to scalar -> quark + antiquark, from explicit Dirac matrices.

Sums the gluon loop and the real emission numerically, with a small gluon mass, for pole masses and
couplings that are MSbar at the scalar's mass, which is 1. Prints the cases against which the tests
check src/decays/higgs/quark_pair.rs: m1, m2, L, R and the coefficient of alpha_s/pi in Gamma/Gamma_0.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

GLUON_MASS = 1e-7
METRIC = np.array([1.0, -1.0, -1.0, -1.0])
PAULI = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
GAMMA = np.array([np.block([[0 * s, s], [sign * s, 0 * s]]) for s, sign in zip(PAULI, METRIC, strict=True)])


def gauss(order: int) -> list[tuple[float, float]]:
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return list(zip((nodes + 1) / 2, weights / 2, strict=True))


def slash(p: Array, mass: float = 0.0) -> Array:
    return np.asarray(np.einsum("m,mij->ij", p * METRIC, GAMMA) + mass * np.eye(4))


def pair(mass: float, m1: float, m2: float, cos: float = 1.0) -> tuple[Array, Array, float]:
    """Two momenta in their rest frame, and their phase space."""
    size = np.sqrt((mass**2 - (m1 + m2) ** 2) * (mass**2 - (m1 - m2) ** 2)) / (2 * mass)
    x, z = size * np.sqrt(1 - cos**2), size * cos
    first, second = np.array([np.hypot(size, m1), x, 0, z]), np.array([np.hypot(size, m2), -x, 0, -z])
    return first, second, size / (4 * np.pi * mass)


def spin_sum(p1: Array, m1: float, a: Array, p2: Array, m2: float, b: Array) -> complex:
    return complex(np.trace(slash(p1, m1) @ a @ slash(p2, -m2) @ GAMMA[0] @ b.conj().T @ GAMMA[0]))


def loop(m1: float, m2: float, vertex: Array) -> float:
    """Twice the interference with the tree, in units of C_F alpha_s/4pi, times the phase space."""
    p1, p2, phase_space = pair(1.0, m1, m2)
    total = 0 * vertex
    for t, weight in gauss(400):
        # The Feynman parameter y leaves the real axis, to pass the poles on the side that -i0 asks for.
        slope = m1**2 - m2**2 - 1 + 2 * t
        y, dy = t - 1j * t * (1 - t) * slope, weight * (1 - 1j * ((1 - 2 * t) * slope + 2 * t * (1 - t)))
        square, shift = y * m1**2 + (1 - y) * m2**2 - y * (1 - y), slash(y * p1 - (1 - y) * p2)
        a, b = slash(p1, m1), slash(-p2, m2)
        # The other Feynman parameter has been integrated.
        inner = a @ vertex @ b * np.log(square / GLUON_MASS**2) / 2
        inner += shift @ vertex @ shift / 2 - shift @ vertex @ b - a @ vertex @ shift
        contracted = sum(sign * g @ inner @ g for g, sign in zip(GAMMA, METRIC, strict=True))
        total = total - dy * (contracted / square + 4 * np.log(square) * vertex)
    legs = sum(np.log(m**2) - 4 - 2 * np.log(GLUON_MASS**2 / m**2) for m in (m1, m2)) / 2
    return 2 * spin_sum(p1, m1, total + legs * vertex, p2, m2, vertex).real * phase_space


def emission(m1: float, m2: float, vertex: Array) -> float:
    """The squared amplitude with a gluon, in the same units, integrated over the phase space."""
    total = 0.0
    most = np.arccosh((1 + GLUON_MASS**2 - (m1 + m2) ** 2) / (2 * GLUON_MASS))
    for t, weight in gauss(100):
        rapidity = most * t * (2 - t)
        energy, size = GLUON_MASS * np.cosh(rapidity), GLUON_MASS * np.sinh(rapidity)
        mass = np.sqrt(1 + GLUON_MASS**2 - 2 * energy)
        k = np.array([energy - GLUON_MASS**2, 0, 0, size]) / mass
        measure = weight * most * 2 * (1 - t) * size**2 / (4 * np.pi**2)
        for c, angle_weight in gauss(100):
            p1, p2, phase_space = pair(mass, m1, m2, 2 * c - 1)
            first = slash(p1 + k, m1) @ vertex / (2 * p1 @ (METRIC * k) + GLUON_MASS**2)
            second = vertex @ slash(-p2 - k, m2) / (2 * p2 @ (METRIC * k) + GLUON_MASS**2)
            for g, sign in zip(GAMMA, METRIC, strict=True):
                amplitude = g @ first + second @ g
                squared = spin_sum(p1, m1, amplitude, p2, m2, amplitude).real
                total -= sign * squared * measure * angle_weight * phase_space
    return 16 * np.pi**2 * total


def main() -> None:
    for m1, m2, left, right in [
        (0.3, 0.3, 1.0, 1.0),
        (0.45, 0.45, 1.0, -1.0),
        (0.6, 0.1, 1.0, 0.0),
        (0.2, 0.5, 0.4, 0.9),
    ]:
        vertex = np.diag([left, left, right, right]).astype(complex)
        p1, p2, phase_space = pair(1.0, m1, m2)
        born = spin_sum(p1, m1, vertex, p2, m2, vertex).real * phase_space
        print(
            [
                m1,
                m2,
                left,
                right,
                round(float((loop(m1, m2, vertex) + emission(m1, m2, vertex)) / (3 * born)), 4),
            ]
        )


if __name__ == "__main__":
    main()
