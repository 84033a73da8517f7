"""outline works on what shows, and plot knows the paper's colour."""
from __future__ import annotations

import cmath
import math
import random
import re

from drawn_ink import ribbon, xy
from harness import main, svg
from likeness import mean_change
from machine import PlotCase, as_subpaths, bounds, total_length
from oracle import Subpath, parse_path, strays, subpaths_of

PAGE = 'width="100mm" height="100mm" viewBox="0 0 100 100"'
RING = '<circle cx="50" cy="50" r="30"/><circle cx="50" cy="50" r="15" fill="{}"/>'


def length(subs: list[Subpath]) -> float:
    return sum(abs(b - a) for sub in subs for line in [sub.points(1e-4)] for a, b in zip(line, line[1:]))


class Outlines(PlotCase):
    def edges(self, body: str, *options: object) -> list[Subpath]:
        self.write("in.svg", svg(body, PAGE))
        self.said = self.batten("outline", "in.svg", "-t", 0.02, "-o", "out.svg", "--strict", *options).stderr
        self.batten("convert", "out.svg", "--plain", "-o", "plain.svg")
        return subpaths_of(self.folder / "plain.svg")

    def test_a_weld_closes_gaps_under_the_tolerance_and_no_others(self) -> None:
        squares = "".join(f'<rect x="{20 + 10 * x / 3:.3f}" y="{20 + 10 * y / 3:.3f}" width="3.333" height="3.333"/>' for x in range(6) for y in range(6))
        found = self.edges(squares, "--weld")
        self.assertEqual((len(found), strays(found, parse_path("M20 20H40V40H20Z"), 0.002)), (1, []))
        self.assertEqual(len(self.edges('<path d="M10 10h10v10h-10z"/><path d="M20.03 10h10v10h-10z"/>', "--weld")), 2)

    def test_clones_weld_like_other_shapes(self) -> None:
        clones = '<defs><rect id="d" width="10" height="10"/></defs><use href="#d" x="20" y="20"/><use href="#d" x="{}" y="23"/>'
        found = self.edges(clones.format(28), "--weld")
        self.assertEqual((len(found), round(length(found))), (1, 62))
        self.assertIn("note: the result is plain SVG", self.said)
        self.assertEqual(len(self.edges(clones.format(60), "--weld")), 2)
        self.assertEqual(self.text("out.svg").count("<use"), 2)

    def test_clips_and_masks_apply_before_the_offset(self) -> None:
        window = '<rect x="20" y="20" width="30" height="40" fill="white"/>'
        for kind, attribute in (("clipPath", "clip-path"), ("mask", "mask")):
            body = f'<{kind} id="w">{window}</{kind}><g {attribute}="url(#w)"><rect x="5" y="5" width="90" height="90"/></g>'
            found = self.edges(body, "--offset", 3, "--corners", "miter")
            self.assertEqual(strays(found, parse_path("M17 17H53V63H17Z"), 0.02), [])
            self.assert_close(bounds(self.plot(self.text("out.svg").partition("?>")[2].lstrip())), [17, 17, 53, 63], 0.02)

    def test_a_stroke_that_is_wider_than_its_turn_is_two_sectors(self) -> None:
        for more in ("", 'stroke-dasharray="9 1"'):
            found = self.edges(f'<path d="M52 50A2 2 0 0 1 50 52" fill="none" stroke="black" stroke-width="24" {more}/>')
            self.assertAlmostEqual(length(found), 2 * 24 + math.pi / 2 * 24, delta=1)
            self.assertLess(sum(len(sub.segments) for sub in found), 20)

    def test_paint_of_the_papers_colour_makes_holes(self) -> None:
        dark = '<rect width="100" height="100" fill="navy"/>'
        for body, options in ((RING.format("white"), []), (dark + RING.format("navy"), []), (RING.format("tan"), ["--paper-color", "tan"])):
            found = self.edges(body, "--hide", "--offset", 2, *options)
            self.assertAlmostEqual(length(found), 2 * math.pi * (32 + 13), delta=0.3)
        self.assertEqual(len(self.edges(RING.format("tan"), "--hide")), 3)
        self.assertIn("no colour", self.batten("outline", "in.svg", "--hide", "--paper-color", "papery", status=None).stderr)

    def test_a_silhouette_is_one_shape(self) -> None:
        body = RING.format("white") + '<g opacity=".5"><rect x="75" y="45" width="15" height="10" fill="teal"/></g><circle cx="50" cy="50" r="3" fill="red"/>'
        self.assertEqual(len(self.edges(body, "--silhouette")), 3)
        self.assertEqual(self.text("out.svg").count("<path"), 1)
        found = self.edges(body, "--silhouette", "--no-holes", "--offset", 2)
        self.assertEqual(len(found), 1)
        self.assertAlmostEqual(max(p.real for p in found[0].points(0.01)), 92, delta=0.02)
        self.assertNotIn("opacity", self.text("out.svg"))

    def test_hiding_and_welding_keep_the_picture_of_a_random_pile(self) -> None:
        self.need("rsvg-convert")
        rng = random.Random(1)
        for options in (["--hide"], ["--weld"], ["--hide", "--weld"]) * 2:
            body = '<clipPath id="c"><circle cx="50" cy="50" r="25"/></clipPath>'
            for _ in range(40):
                more = rng.choice(["", "", 'clip-path="url(#c)"', 'stroke="white" stroke-width="3"', 'fill-opacity=".5" style="fill:green"'])
                colour = rng.choice(["red", "blue", "white"])
                shape = f'<circle cx="{rng.uniform(20, 80):.1f}" cy="{rng.uniform(20, 80):.1f}" r="{rng.uniform(3, 15):.1f}" fill="{colour}" {more}/>'
                body += "" if "opacity" in more and "--weld" in options else shape
            with self.subTest(options=options):
                self.edges(body, *options)
                self.assertLess(mean_change(self, 200), 0.002)

    def test_the_tolerance_is_on_the_page(self) -> None:
        ellipse = [complex(2 * math.cos(i * math.pi / 400), math.sin(i * math.pi / 400)) for i in range(800)]
        found = self.edges('<ellipse rx=".1" ry=".05" transform="translate(50 50) scale(400)"/>')
        self.assertEqual(strays(found, parse_path(f"M{xy(*(50 + 50j + 20 * p for p in ellipse))}Z"), 0.02), [])


class Plots(PlotCase):
    def test_white_lines_on_a_dark_page_are_drawn(self) -> None:
        body = '<rect width="100" height="100" stroke="none" fill="black"/><path d="M10 50H90" stroke="white"/><rect x="40" y="40" width="20" height="20" stroke="none" fill="black"/>'
        self.assertAlmostEqual(total_length(self.plot(body, "--hide")), 60, delta=0.1)
        self.assertAlmostEqual(total_length(self.plot(body, "--hide", "--paper-color", "white")), 80, delta=0.1)

    def test_hiding_follows_the_even_odd_rule(self) -> None:
        frame = '<path d="M20 20H80V80H20ZM40 40H60V60H40Z" stroke="none" fill="white" fill-rule="{}"/>'
        for rule, shown in (("evenodd", 40), ("nonzero", 20)):
            self.assertAlmostEqual(total_length(self.plot('<path d="M10 50H90"/>' + frame.format(rule), "--hide")), shown, delta=0.1)

    def test_a_line_that_is_left_of_one_fill_by_another_is_drawn_once(self) -> None:
        body = '<g stroke="none"><circle cx="50" cy="50" r="20.4" fill="black"/><circle cx="50" cy="50" r="19.6" fill="white"/></g>'
        self.assertAlmostEqual(total_length(self.plot(body, "--hide", "--centerline")), 2 * math.pi * 20, delta=0.5)

    def test_centre_lines_hold_the_tolerance_at_any_scale(self) -> None:
        wavy = [4 + 4j + cmath.rect(2 + 0.01 * math.sin(i * math.pi / 15), i * math.pi / 300) for i in range(500)]
        strokes = self.plot(f'<path stroke="none" fill="black" d="{ribbon(wavy, lambda _: 0.015)}"/>', "--centerline", "--scale", 12, "-t", 0.1)
        self.assertEqual(strays(as_subpaths(strokes), parse_path(f"M{xy(*(12 * p for p in wavy))}"), 0.11), [])

    def test_the_pens_width_is_that_of_the_lines(self) -> None:
        self.plot('<path d="M10 50H90"/>', "--pen-width", "0.01mm")
        self.assertEqual(re.findall(r'stroke-width="([\d.]+)"', self.text("out.svg")), ["0.01"])


main()
