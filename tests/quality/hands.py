"""`make quality`: what smooth and centerline make of generated drawings whose true shape is known.

Usage: hands.py BATTEN [SEED], with tests/cli on PYTHONPATH."""
from __future__ import annotations

import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from drawn_hands import arc, as_dense_lines, as_lines, as_spline, distances, error, mosaic, turning, wobbled, word
from drawn_ink import Line, Pressure, bands, capsules, loops, ribbon, sampled, shaken, wave, xy
from oracle import subpaths_of

ROOT = '<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="200mm" viewBox="0 0 200 200">'
INK_FORMS: list[Callable[[Line, Pressure], str]] = [ribbon, capsules, bands]


def run(body: str, *words: str) -> list[Line]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "drawing.svg")
        file.write_text(f"{ROOT}{body}</svg>", encoding="utf-8")
        subprocess.run([sys.argv[1], *words, file, "--plain", "-q", "-o", file.with_name("out.svg")], check=True)
        return [sub.points(0.002) for sub in subpaths_of(file.with_name("out.svg"))]


def strokes(lines: list[Line], form: Callable[[Line], str] = as_lines) -> str:
    return "".join(f'<path fill="none" stroke="black" stroke-width="0.3" d="{form(line)}"/>' for line in lines)


def print_row(name: str, truths: list[Line], drawn: list[Line], body: str) -> None:
    row = f"{name:28}"
    for strength in ("1", "2"):
        after = run(body, "smooth", "--strength", strength)
        moved = max(max(distances(old, new)) for old, new in zip(drawn, after))
        row += f"{error(truths, after) / error(truths, drawn):12.2f}{sum(map(turning, after)) / sum(map(turning, drawn)):9.2f}{moved:7.2f}"
    print(row)


def print_smoothing(rng: random.Random) -> None:
    print(f"\n{'strength 1, and then 2':28}" + f"{'error left':>12}{'turning':>9}{'moved':>7}" * 2)
    rings = [arc(100 + 100j, radius, 0.8, 0.5) for radius in range(15, 90, 10)]
    mouse = [wobbled(ring, 0.25, 2, rng) for ring in rings]
    for form in (as_lines, as_spline, as_dense_lines):
        print_row(f"wobble {form.__name__.replace('_', ' ')}", rings, mouse, strokes(mouse, form))
    words = [word(complex(10, 10 + 6 * i), 3, 8, rng) for i in range(20)]
    written = [shaken(own, 0.05, rng.getrandbits(32)) for own in words]
    print_row("writing of 3 mm", words, written, strokes(written))
    print_row("wobble and writing", rings + words, mouse + written, strokes(mouse + written))
    close = [arc(100 + 100j, 60 + i, 0.8, 0.5) for i in range(8)]
    crowded = [wobbled(ring, 0.25, 2, rng) for ring in close]
    print_row("wobble 1 mm from the next", close, crowded, strokes(crowded))
    cells = [cell + cell[:1] for cell in mosaic(3, rng)]
    squares = [[a + (b - a) * i / 25 for a, b in zip(cell[::25], cell[25::25]) for i in range(25)] for cell in cells]
    print_row("shared borders", squares, cells, "".join(f'<path d="M{xy(*cell)}Z"/>' for cell in cells))


def print_centre_lines(rng: random.Random) -> None:
    """Distances are in widths of the ink."""
    print(f"\n{'centerline':28}{'strokes':>12}{'RMS off':>9}{'worst':>7}")
    for curve in (wave, loops):
        for form in INK_FORMS:
            radius = rng.uniform(0.4, 0.9)
            line = wobbled(sampled(curve, 1), 0.1, 2, rng)
            found = run(f'<path d="{form(line, lambda i: radius * (1 + 0.2 * math.sin(i / 12)))}"/>', "centerline")
            off = [min(own) / (2 * radius) for own in zip(*(distances(line[2:-2], stroke) for stroke in found))]
            name = f"{curve.__name__} as {form.__name__}"
            print(f"{name:28}{len(found):12}{math.sqrt(sum(own**2 for own in off) / len(off)):9.2f}{max(off):7.2f}")


def print_ink(rng: random.Random) -> None:
    print(f"\n{'smooth, then centerline':28}{'error left':>12}")
    truth = sampled(wave, 1)
    for form in INK_FORMS:
        line = wobbled(truth, 0.2, 1, rng)
        edges = run(f'<path d="{form(line, lambda _: 0.7)}"/>', "smooth")
        middle = run('<path d="' + "".join(f"M{xy(*edge)}Z" for edge in edges) + '"/>', "centerline")
        print(f"{form.__name__:28}{error([truth], [max(middle, key=len)]) / error([truth], [line]):12.2f}")


if __name__ == "__main__":
    generator = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
    print_smoothing(generator)
    print_ink(generator)
    print_centre_lines(generator)
