"""Reads what batten wrote and measures it, sharing nothing with the product."""
from __future__ import annotations

import math
import re
import struct
import xml.etree.ElementTree as ET
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

Cubic = tuple[complex, complex, complex, complex]
Colour = tuple[int, int, int, int]

# As a share of the limit that strays() is given.
MEASURING_ERROR = 1e-6


@dataclass
class Subpath:
    start: complex
    segments: list[Cubic] = field(default_factory=list)
    closed: bool = False

    @property
    def end(self) -> complex:
        return self.segments[-1][3] if self.segments else self.start

    def line_to(self, to: complex) -> None:
        self.segments.append((self.end, (2 * self.end + to) / 3, (self.end + 2 * to) / 3, to))

    def points(self, error: float) -> list[complex]:
        """A polyline within `error`, with a point at least every eighth of a segment."""
        out = [self.start]
        for a, b, c, d in self.segments:
            count = 8 + int(math.sqrt(0.75 * max(abs(a - 2 * b + c), abs(b - 2 * c + d)) / error))
            for t in (i / count for i in range(1, count + 1)):
                out.append((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)
        return out


NUMBERS_A_COMMAND = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "Z": 0}


def parse_path(data: str) -> list[Subpath]:
    """M, L, H, V, C and Z, absolute or relative; anything else raises."""
    subpaths: list[Subpath] = []
    at = 0j
    for letter, text in re.findall(r"([A-DF-Za-df-z])([^A-DF-Za-df-z]*)", data):
        command = letter.upper()
        if command not in NUMBERS_A_COMMAND:
            raise ValueError(f"unexpected path command {letter}")
        if command == "Z":
            sub = subpaths[-1]
            sub.closed, at = True, sub.start
            if abs(sub.end - at) > 1e-12 * abs(at):
                sub.line_to(at)
            continue
        numbers = [float(word) for word in re.findall(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", text)]
        count = NUMBERS_A_COMMAND[command]
        if not numbers or len(numbers) % count:
            raise ValueError(f"{letter} has {len(numbers)} numbers")
        for i in range(0, len(numbers), count):
            origin, own = at if letter.islower() else 0j, numbers[i : i + count]
            if command == "H":
                points = [complex(origin.real + own[0], at.imag)]
            elif command == "V":
                points = [complex(at.real, origin.imag + own[0])]
            else:
                points = [origin + complex(x, y) for x, y in zip(own[::2], own[1::2], strict=True)]
            if command == "M" and i == 0:
                subpaths.append(Subpath(points[0]))
            elif command == "C":
                subpaths[-1].segments.append((at, points[0], points[1], points[2]))
            else:
                subpaths[-1].line_to(points[0])
            at = points[-1]
    return subpaths


def subpaths_of(file: Path) -> list[Subpath]:
    paths = ET.parse(file).iter("{http://www.w3.org/2000/svg}path")
    return [sub for path in paths for sub in parse_path(path.get("d", ""))]


def to_segment(p: complex, a: complex, b: complex) -> float:
    t = 0 if a == b else min(1, max(0, ((p - a) / (b - a)).real))
    return abs(p - a - t * (b - a))


class Stretch:
    """Consecutive cubics, as 3n + 1 control points. They lie within `bow` of their chord, because
    their hull does; and the chord lies within `bow` of them, because they run from end to end."""

    def __init__(self, points: list[complex]) -> None:
        self.points, self.start, self.end = points, points[0], points[-1]
        self.bow = max(to_segment(p, self.start, self.end) for p in points[1:-1])

    @classmethod
    def of(cls, sub: Subpath) -> Stretch:
        return cls([sub.start] + ([p for segment in sub.segments for p in segment[1:]] or [sub.start] * 3))

    @cached_property
    def halves(self) -> tuple[Stretch, Stretch]:
        points = self.points
        if len(points) == 4:
            a, b, c, d = points
            before, after = (a + 2 * b + c) / 4, (b + 2 * c + d) / 4
            points = [a, (a + b) / 2, before, (before + after) / 2, after, (c + d) / 2, d]
        middle = len(points) // 6 * 3
        return Stretch(points[: middle + 1]), Stretch(points[middle:])


def find_stray(own: Stretch, others: list[Stretch], limit: float) -> complex | None:
    """Halves `own` until each part is proved near one of the others, or a point is proved far from all."""
    middle = own.halves[0].end
    reach = max(abs(own.start - middle), abs(own.end - middle)) + own.bow
    near, waiting, least = [], others[:], math.inf
    while waiting:
        other = waiting.pop()
        distance = to_segment(middle, other.start, other.end) - other.bow
        if distance > limit + reach:
            continue
        ends = max(to_segment(own.start, other.start, other.end), to_segment(own.end, other.start, other.end))
        if ends + own.bow + other.bow <= limit * (1 + MEASURING_ERROR):
            return None
        if other.bow > max(reach, limit * MEASURING_ERROR) / 8:
            waiting += other.halves
        else:
            near.append(other)
            least = min(least, distance)
    if least > limit:
        return middle
    first = find_stray(own.halves[0], near, limit)
    return find_stray(own.halves[1], near, limit) if first is None else first


def strays(first: list[Subpath], second: list[Subpath], limit: float) -> list[complex]:
    """For each subpath of either that goes farther than `limit` from the other, a point where it does.
    The answer is proved and not sampled, so only an excess below MEASURING_ERROR can be missed."""
    these, those = [Stretch.of(sub) for sub in first], [Stretch.of(sub) for sub in second]
    found = [find_stray(own, others, limit) for side, others in ((these, those), (those, these)) for own in side]
    return [p for p in found if p is not None]


class Picture:
    """An 8-bit RGB or RGBA PNG."""

    def __init__(self, file: Path) -> None:
        data, at, packed = file.read_bytes(), 8, b""
        self.width, self.height, depth, kind = struct.unpack(">IIBB", data[16:26])
        assert data[:8] == b"\x89PNG\r\n\x1a\n" and depth == 8 and kind in (2, 6)
        while at < len(data):
            size, name = struct.unpack(">I4s", data[at : at + 8])
            assert zlib.crc32(data[at + 4 : at + 8 + size]) == int.from_bytes(data[at + 8 + size : at + 12 + size], "big")
            packed += data[at + 8 : at + 8 + size] if name == b"IDAT" else b""
            at += size + 12
        self.step = 3 if kind == 2 else 4
        raw, stride = zlib.decompress(packed), self.width * self.step + 1
        self.rows: list[bytearray] = []
        for y in range(self.height):
            above = self.rows[-1] if y else bytearray(stride - 1)
            self.rows.append(self._unfilter(raw[y * stride], bytearray(raw[y * stride + 1 : (y + 1) * stride]), above))

    def _unfilter(self, method: int, row: bytearray, above: bytearray) -> bytearray:
        for i in range(len(row) if method else 0):
            left, corner = (row[i - self.step], above[i - self.step]) if i >= self.step else (0, 0)
            guess = (left, above[i], (left + above[i]) // 2, 0)[method - 1]
            if method == 4:
                guess = min((left, above[i], corner), key=lambda value: abs(left + above[i] - corner - value))
            row[i] = (row[i] + guess) % 256
        return row

    def at(self, x: int, y: int) -> Colour:
        red, green, blue, alpha, *_ = *self.rows[y][x * self.step : (x + 1) * self.step], 255
        return red, green, blue, alpha

    def pixels(self) -> list[Colour]:
        return [self.at(x, y) for y in range(self.height) for x in range(self.width)]

    def difference(self, other: Picture) -> float:
        """The share of the common pixels whose colours are plainly not the same."""
        width, height = min(self.width, other.width), min(self.height, other.height)
        assert max(self.width, other.width) - width <= 1 and max(self.height, other.height) - height <= 1
        pairs = ((self.at(x, y), other.at(x, y)) for y in range(height) for x in range(width))
        return float(sum(a != b and max(abs(p - q) for p, q in zip(a, b)) > 128 for a, b in pairs) / (width * height))
