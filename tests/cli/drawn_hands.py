"""Generated wobble, writing and regions whose true shape is known, and how far a result is from it."""
from __future__ import annotations

import cmath
import math
import random
from collections import defaultdict

from drawn_ink import Line, xy


def wobbled(line: Line, size: float, reach: int, rng: random.Random) -> Line:
    """With noise of this deviation that drifts over `reach` samples, as a hand on a mouse does."""
    weights = [math.exp(-((i / reach) ** 2) / 2) for i in range(-3 * reach, 3 * reach + 1)]
    scale = size / math.sqrt(sum(weight**2 for weight in weights))
    noise = [complex(rng.gauss(0, scale), rng.gauss(0, scale)) for _ in range(len(line) + len(weights))]
    return [p + sum(weight * noise[i + k] for k, weight in enumerate(weights)) for i, p in enumerate(line)]


def arc(centre: complex, radius: float, turns: float, step: float) -> Line:
    count = round(2 * math.pi * radius * turns / step)
    return [centre + cmath.rect(radius, 2 * math.pi * turns * i / count) for i in range(count + 1)]


def word(start: complex, height: float, letters: int, rng: random.Random) -> Line:
    """Cursive loops of uneven height, with 24 samples each."""
    heights = [height * rng.uniform(0.5, 1) for _ in range(letters)]
    times = [i / 24 for i in range(24 * letters)]
    return [start + height * (0.7 * t + 0.25 * math.sin(2 * math.pi * t)) - 1j * heights[int(t)] * math.sin(math.pi * t) ** 2 for t in times]


def as_lines(line: Line) -> str:
    return f"M{xy(*line)}"


def as_spline(line: Line) -> str:
    """Catmull-Rom cubics through the samples, as many apps save them."""
    ends = [line[0], *line, line[-1]]
    return f"M{xy(line[0])}" + "".join(f"C{xy(b + (c - a) / 6, c - (d - b) / 6, c)}" for a, b, c, d in zip(ends, ends[1:], ends[2:], ends[3:]))


def as_dense_lines(line: Line) -> str:
    """With three more points on each step."""
    return as_lines([a + (b - a) * i / 4 for a, b in zip(line, line[1:]) for i in range(4)] + line[-1:])


def mosaic(size: int, rng: random.Random) -> list[Line]:
    """Cells of 20 mm whose borders are shaky, and the same for both neighbours."""
    borders: dict[tuple[complex, complex], Line] = {}

    def border(a: complex, b: complex) -> Line:
        if (b, a) in borders:
            return borders[b, a][::-1]
        borders[a, b] = [a, *(a + (b - a) * i / 25 + complex(rng.gauss(0, 0.12), rng.gauss(0, 0.12)) for i in range(1, 25)), b]
        return borders[a, b]

    cells = [[10 + 10j + 20 * (complex(x, y) + corner) for corner in (0, 1, 1 + 1j, 1j, 0)] for x in range(size) for y in range(size)]
    return [[p for a, b in zip(cell, cell[1:]) for p in border(a, b)[:-1]] for cell in cells]


def distances(points: Line, line: Line, reach: float = 2) -> list[float]:
    """From each point to the polyline, up to `reach`."""
    cells: dict[tuple[int, int], list[tuple[complex, complex]]] = defaultdict(list)
    for a, b in zip(line, line[1:]):
        for x in range(math.floor(min(a.real, b.real) / reach) - 1, math.floor(max(a.real, b.real) / reach) + 2):
            for y in range(math.floor(min(a.imag, b.imag) / reach) - 1, math.floor(max(a.imag, b.imag) / reach) + 2):
                cells[x, y].append((a, b))

    def to_edge(p: complex, a: complex, b: complex) -> float:
        return abs(p - a - (b - a) * (0 if a == b else min(1, max(0, ((p - a) / (b - a)).real))))

    return [min([reach] + [to_edge(p, a, b) for a, b in cells[math.floor(p.real / reach), math.floor(p.imag / reach)]]) for p in points]


def error(truths: list[Line], lines: list[Line]) -> float:
    """The RMS distance from the true shapes."""
    found = [distance for truth, line in zip(truths, lines, strict=True) for distance in distances(truth, line)]
    return math.sqrt(sum(distance**2 for distance in found) / len(found))


def turning(line: Line) -> float:
    steps = [b - a for a, b in zip(line, line[1:]) if abs(b - a) > 1e-6]
    return sum(abs(cmath.phase(b / a)) for a, b in zip(steps, steps[1:]))
