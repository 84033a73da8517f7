"""Generated pen strokes, and the ways in which drawing apps save them."""
from __future__ import annotations

import cmath
import math
import random
from collections.abc import Callable

Line = list[complex]
Pressure = Callable[[int], float]  # the pen's radius at a sample


def xy(*points: complex) -> str:
    return " ".join(f"{p.real:.3f} {p.imag:.3f}" for p in points)


def sampled(curve: Callable[[float], complex], step: float) -> Line:
    """Points about `step` apart along a curve from t = 0 to 1."""
    points = [curve(0)]
    for i in range(1, 4001):
        if abs(curve(i / 4000) - points[-1]) >= step:
            points.append(curve(i / 4000))
    return points


def loops(t: float) -> complex:
    """Three loops, as of a cursive l. It crosses itself three times."""
    return complex(12 + 76 * t, 50) + 12j * cmath.exp(-6j * math.pi * t)


def wave(t: float) -> complex:
    return complex(10 + 80 * t, 50 + 15 * math.sin(7 * t))


def shaken(line: Line, size: float, seed: int) -> Line:
    rng = random.Random(seed)
    return [p + complex(rng.gauss(0, size), rng.gauss(0, size)) for p in line]


def cap(centre: complex, ahead: complex, radius: float, steps: int) -> Line:
    return [centre + radius * ahead / abs(ahead) * cmath.exp(1j * math.pi * (i / steps - 0.5)) for i in range(steps + 1)]


def ribbon(line: Line, radius: Pressure) -> str:
    """One outline, up one side and down the other."""
    last = len(line) - 1
    ahead = [line[min(i + 1, last)] - line[max(i - 1, 0)] for i in range(last + 1)]
    sides = [[p + sign * radius(i) * d / abs(d) for i, (p, d) in enumerate(zip(line, ahead))][1:-1] for sign in (-1j, 1j)]
    ring = sides[0] + cap(line[-1], ahead[-1], radius(last), 8) + sides[1][::-1] + cap(line[0], -ahead[0], radius(0), 8)
    return f"M{xy(*ring)}Z"


def capsules(line: Line, radius: Pressure) -> str:
    """A closed piece for each step, each overlapping the next."""
    return "".join(f"M{xy(*cap(b, b - a, radius(i + 1), 4), *cap(a, a - b, radius(i), 4))}Z" for i, (a, b) in enumerate(zip(line, line[1:])))


def bands(line: Line, radius: Pressure) -> str:
    """A piece with curved sides and straight ends for each two steps."""
    last = len(line) - 1
    arms = [1j * radius(i) * (d := line[min(i + 1, last)] - line[max(i - 1, 0)]) / abs(d) for i in range(last + 1)]

    def side(sign: int, *places: int) -> Line:
        return [line[i] + sign * arms[i] for i in places]

    def through(a: complex, m: complex, b: complex) -> str:
        return xy((4 * m - b) / 3 + (a - m) / 9, (4 * m - a) / 3 + (b - m) / 9, b)

    return "".join(
        f"M{xy(*side(1, i))}C{through(*side(1, i, i + 1, i + 2))}L{xy(*side(-1, i + 2))}C{through(*side(-1, i + 2, i + 1, i))}Z"
        for i in range(0, last - 1, 2)
    )


def pieces(line: Line, radius: Pressure) -> str:
    """An element for each step, with a width of its own."""
    return "".join(f'<path d="M{xy(a, b)}" stroke-width="{2 * radius(i):.3f}"/>\n' for i, (a, b) in enumerate(zip(line, line[1:])))
