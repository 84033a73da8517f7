"""plot --hide draws what can be seen, and nothing else."""
from __future__ import annotations

import cmath
import math
import os
import random
from dataclasses import dataclass

from harness import main
from machine import PlotCase, Stroke, bounds, total_length
from oracle import to_segment

SEEDS = int(os.environ.get("SEEDS", 6))
LINE = '<path d="M10 50H90"/>'
Edge = tuple[complex, complex]


def box(x: float, y: float, width: float, height: float, more: str) -> str:
    return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" {more}/>'


def bare(colour: str) -> str:
    return f'fill="{colour}" stroke="none"'


@dataclass
class Polygon:
    corners: list[complex]
    fill: str
    is_stroked: bool
    rule: str

    @property
    def edges(self) -> list[Edge]:
        return list(zip(self.corners, self.corners[1:] + self.corners[:1]))

    def covers(self, p: complex) -> bool:
        winding = sum(
            (1 if b.imag > a.imag else -1) for a, b in self.edges if (a.imag > p.imag) != (b.imag > p.imag) and (((p - a) / (b - a)).imag > 0) == (b.imag > a.imag)
        )
        return self.fill != "none" and (winding % 2 if self.rule == "evenodd" else winding) != 0

    def text(self) -> str:
        points = " ".join(f"{p.real},{p.imag}" for p in self.corners)
        return f'<polygon points="{points}" fill="{self.fill}" fill-rule="{self.rule}" stroke="{"black" if self.is_stroked else "none"}"/>'


def random_polygon(chance: random.Random) -> Polygon:
    """A box that may share edges with others, or a polygon that may cross itself."""
    at = complex(chance.randrange(20, 61, 10), chance.randrange(20, 61, 10))
    corners = [at, at + 20, at + 20 + 20j, at + 20j]
    if chance.random() < 0.5:
        corners = [at + 10 + 10j + cmath.rect(chance.uniform(8, 25), chance.uniform(0, 7)) for _ in range(5)]
    fill = chance.choice(("white", "red", "none"))
    return Polygon(corners, fill, fill == "none" or chance.random() < 0.5, chance.choice(("nonzero", "evenodd")))


def is_seen(shapes: list[Polygon], index: int, p: complex, along: complex) -> bool:
    """By which fill is on top to either side of a point on a shape's edge."""
    tops = [max((i for i, shape in enumerate(shapes) if shape.covers(p + side * along)), default=-1) for side in (1e-6j, -1e-6j)]
    if shapes[index].is_stroked:
        return min(tops) <= index
    coloured = [top for top in tops if top >= 0 and shapes[top].fill == "red"]
    return tops[0] != tops[1] and index in tops and bool(coloured) and (index in coloured or min(tops) < index)


def points_on(edges: list[Edge], spacing: float) -> list[tuple[complex, complex]]:
    counts = [(a, b, 1 + int(abs(b - a) / spacing)) for a, b in edges if a != b]
    return [(a + (b - a) * (i + 0.437) / count, (b - a) / abs(b - a)) for a, b, count in counts for i in range(count)]


def moves_of(strokes: list[Stroke]) -> list[Edge]:
    return [move for stroke in strokes for move in zip(stroke.points, stroke.points[1:])]


class Properties(PlotCase):
    def test_a_point_of_an_edge_is_drawn_once_if_it_is_seen_and_else_not(self) -> None:
        for seed in range(SEEDS):
            chance = random.Random(seed)
            shapes = [random_polygon(chance) for _ in range(9)]
            moves = moves_of(self.plot("".join(shape.text() for shape in shapes), "--hide", "-t", 0.001))
            edges = [(i, edge) for i, shape in enumerate(shapes) for edge in shape.edges]
            for p, along in points_on([edge for _, edge in edges], 3):
                owners = {i for i, edge in edges if to_segment(p, *edge) < 1e-9}
                if any(1e-9 < to_segment(p, *edge) < 0.01 for _, edge in edges):
                    continue
                seen = any(is_seen(shapes, i, p, along) for i in owners)
                self.assertEqual(sum(to_segment(p, *move) < 0.002 for move in moves), seen, (seed, p))

    def test_threads_change_nothing(self) -> None:
        chance = random.Random(1)
        body = "".join(random_polygon(chance).text() for _ in range(900))
        self.assertEqual(*(self.gcode(body, "--hide", "--jobs", jobs) for jobs in (1, 3)))


class Covers(PlotCase):
    def assert_length(self, body: str, wanted: float, *options: object) -> list[Stroke]:
        strokes = self.gcode(body, "--hide", *options)
        self.assertAlmostEqual(total_length(strokes), wanted, delta=0.05, msg=body)
        return strokes

    def test_only_opaque_paint_hides(self) -> None:
        cover = box(40, 40, 20, 20, bare("white"))
        pattern = '<pattern id="p" width="2" height="2" patternUnits="userSpaceOnUse"><rect width="1" height="1" fill="red"/></pattern>'
        self.assert_length(LINE + cover, 60, "--strict")
        self.assert_length(cover + LINE, 80)
        self.assert_length(LINE + box(40, 40, 20, 20, bare("red") + ' fill-opacity="0.9"'), 160)
        self.assert_length(pattern + LINE + box(40, 40, 20, 20, bare("url(#p)")), 160)
        self.assert_length(LINE + f'<g opacity="0.5">{cover}</g>', 80)
        self.assert_length(f'<g opacity="0.5">{LINE}{cover}</g>', 60)
        self.assert_length(LINE + f'<g style="mix-blend-mode:multiply">{cover}</g>', 80)
        self.assert_length(LINE + cover, 80, "--skip", "white")

    def test_a_fill_hides_within_its_clip(self) -> None:
        clip = '<clipPath id="c"><rect x="50" width="50" height="100"/></clipPath>'
        self.assert_length(clip + LINE + box(40, 40, 20, 20, bare("white") + ' clip-path="url(#c)"'), 70)
        self.assert_length(clip + box(20, 20, 60, 60, bare("red")) + box(40, 40, 20, 20, bare("white") + ' clip-path="url(#c)"'), 300)

    def test_white_paint_and_clips_together(self) -> None:
        clip = '<clipPath id="c"><rect x="20" y="20" width="60" height="60"/></clipPath>'
        clipped, plate = '<g clip-path="url(#c)">{}</g>'.format, box(10, 10, 80, 80, bare("red"))
        for band in (box(0, 40, 100, 20, bare("white")), '<path d="M0 50H100" stroke="white" stroke-width="20"/>', box(0, 40, 100, 20, 'fill="white"')):
            self.assert_length(clip + clipped(plate + band), 2 * 160)
            self.assert_length(clip + plate + clipped(band), 320 + 160)

    def test_a_white_stroke_erases_with_its_caps_and_dashes(self) -> None:
        for more, erased in (("", 20), ('stroke-linecap="square"', 24), ('stroke-dasharray="4 4"', 12), ('stroke-opacity="0.5"', 0)):
            self.assert_length(LINE + f'<path d="M40 50H60" stroke="white" stroke-width="4" {more}/>', 80 - erased)

    def test_white_paint_gives_a_fill_its_edge(self) -> None:
        plate = box(10, 10, 80, 80, bare("red"))
        for white in (f'<circle cx="50" cy="50" r="10" {bare("white")}/>', '<path d="M50 50h0" stroke="white" stroke-width="20" stroke-linecap="round"/>'):
            strokes = self.assert_length(plate + white + white, 320 + 20 * math.pi, "--arcs")
            self.assertEqual({stroke.pen for stroke in strokes}, {1})
            self.assertLessEqual(sum(stroke.moves for stroke in strokes), 16)
        self.assert_length(box(10, 10, 80, 80, 'fill="red" stroke="white" stroke-width="2"'), 312)

    def test_an_edge_that_is_shared_has_the_upper_pen(self) -> None:
        disc = '<circle cx="50" cy="50" r="20" {}/>'.format
        for lower, upper in ((bare("red"), 'stroke="blue"'), ('stroke="red"', bare("blue")), ('stroke="red"', 'stroke="blue" transform="rotate(33 50 50)"')):
            self.assert_length(disc(lower) + disc(upper), 40 * math.pi, "--arcs")
            self.assertNotIn("#ff0000", self.text("out.gcode"))

    def test_a_line_leaves_a_round_corner_where_it_turns_away(self) -> None:
        strokes = self.gcode('<path d="M10 39.999H90"/>' + box(30, 40, 40, 20, 'rx="0.5" fill="red"'), "--hide", "--join", 0, "--no-sort")
        self.assert_close(bounds(strokes[:1]) + bounds(strokes[1:2]), [10, 60, 30.5, 60, 69.5, 60, 90, 60], 0.1)

    def test_curves_stay_curves(self) -> None:
        body = '<circle cx="40" cy="50" r="20"/><circle cx="60" cy="50" r="20" fill="white"/>'
        strokes = self.assert_length(body, 40 * math.pi * 5 / 3, "--arcs")
        self.assertLessEqual(sum(stroke.moves for stroke in strokes), 7)

    def test_hatching_and_dots_are_hidden(self) -> None:
        body = box(10, 10, 80, 80, bare("red")) + '<path d="M50 50h0" stroke-linecap="round"/>' + f'<circle cx="50" cy="50" r="20" {bare("white")}/>'
        for style in ("lines", "cross", "contour"):
            moves = moves_of(self.plot(body, "--hide", "--hatch", 3, "--hatch-style", style, "--strict"))
            self.assertAlmostEqual(min(to_segment(50 + 50j, *move) for move in moves), 20, delta=0.05)
            self.assertGreater(sum(abs(b - a) for a, b in moves), (6400 - 400 * math.pi) / 3)

    def test_a_fit_measures_what_is_seen(self) -> None:
        body = box(10, 10, 20, 20, "") + '<path d="M30 20H90"/>' + box(50, 0, 50, 50, bare("white"))
        self.assert_close(bounds(self.plot(body, "--hide", "--fit", "--strict")), [0, 25, 100, 75])


class Masks(PlotCase):
    def masked(self, content: str, body: str = LINE, more: str = "") -> float:
        mask = f'<mask id="m" maskUnits="userSpaceOnUse" x="0" y="0" width="80" height="100" stroke="none" {more}>{content}</mask>'
        return total_length(self.gcode(f'{mask}<g mask="url(#m)">{body}</g>', "--hide", "--arcs"))

    def test_black_and_white_cut_in_their_order(self) -> None:
        white, hole = box(0, 0, 100, 100, 'fill="white"'), '<circle cx="50" cy="50" r="10" fill="black"/>'
        clipped = '<clipPath id="c"><rect width="50" height="100"/></clipPath><g clip-path="url(#c)">' + hole + "</g>"
        for content, wanted in (
            (white + hole, 50),
            (hole + white, 70),
            (white + hole + box(48, 0, 4, 100, 'fill="white" transform="matrix(-1 0 0 1 100 0)"'), 54),
            (white + '<path d="M30 0V100" stroke="black" stroke-width="6"/>', 64),
            (white + clipped, 60),
            (hole, 0),
        ):
            self.assertAlmostEqual(self.masked(content), wanted, delta=0.03, msg=content)
            self.assertNotIn("mask", self.said)
        self.assertAlmostEqual(self.masked(hole, more='style="mask-type:alpha"'), 20, delta=0.03)
        self.assertAlmostEqual(self.masked(white + hole, box(30, 30, 40, 40, bare("red"))), 160 + 20 * math.pi, delta=0.1)

    def test_a_grey_one_is_ignored_with_a_warning(self) -> None:
        self.assertEqual(self.masked(box(0, 0, 50, 100, 'fill="grey"')), 80)
        self.assertIn("1 mask ignored", self.said)


class Note(PlotCase):
    def test_it_is_given_only_if_a_line_is_covered(self) -> None:
        cover = box(40, 40, 20, 20, 'fill="red"')
        for body, covers in (
            (LINE + cover, True),
            (LINE + '<path d="M50 30V70" stroke="white" stroke-width="2"/>', True),
            (cover + LINE, False),
            (cover + box(60, 40, 20, 20, 'fill="red"'), False),
            (box(10, 10, 80, 80, bare("black")) + box(40, 40, 20, 20, bare("white")), False),
            (LINE + f'<g opacity="0.5">{cover}</g>', False),
        ):
            self.gcode(body, "--strict")
            self.assertEqual("--hide" in self.said, covers, body)
        self.gcode(LINE + cover, "--hide")
        self.assertNotIn("note", self.said)


main()
