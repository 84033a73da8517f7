"""What `plot` draws, where it puts it, and with which pen."""
from __future__ import annotations

import math
import os

from harness import SAMPLES, layer, main, svg
from machine import PlotCase, as_subpaths, bounds, run_gcode, total_length
from oracle import Picture, parse_path

SQUARE = '<rect x="10" y="10" width="40" height="20"/>'
FILLED = 'stroke="none" fill="black"'


class WhatIsDrawn(PlotCase):
    def check(self, body: str, wanted: str, *options: object) -> None:
        strokes = self.plot(body, *options)
        self.assert_draws(as_subpaths(strokes), parse_path(wanted), 0.05)
        length = sum(abs(segment[3] - segment[0]) for sub in parse_path(wanted) for segment in sub.segments)
        self.assertAlmostEqual(total_length(strokes), length, delta=0.01)

    def test_a_fill_is_outlined_once_and_closed(self) -> None:
        self.check(f'<path d="M10 10H40V50" {FILLED}/>', "M10 10L40 10L40 50Z")
        self.check('<path d="M10 10H40V50" fill="black"/>', "M10 10L40 10L40 50Z")
        self.check('<path d="M10 10H40V50Z" fill="red"/>', "M10 10L40 10L40 50Z")
        self.check('<path d="M10 10H40V50" fill="white"/>', "M10 10L40 10L40 50")

    def test_what_does_not_show_is_not_drawn(self) -> None:
        unseen = (
            '<g opacity="0"><path d="M1 1H9"/></g><path d="M1 2H9" stroke-opacity="0"/><path d="M1 3H9" stroke-width="0"/>'
            f'<path d="M1 4H9" {FILLED}/><path d="M5 5h0"/><path d="M6 6" stroke-linecap="round"/>'
        )
        self.assertEqual(self.plot(unseen), [])
        self.assertIn("nothing to plot", self.said)

    def test_dots(self) -> None:
        dots = self.plot('<path d="M5 5Z" stroke-linecap="square"/><path d="M9 9C9 9 9 9 9 9" stroke-linecap="round"/>')
        self.assertEqual({tuple(dot.points) for dot in dots}, {(5 + 5j, 5 + 5j), (9 + 9j, 9 + 9j)})
        dotted = self.plot('<path d="M10 10H45" stroke-dasharray="0 10" stroke-linecap="round"/>', "--no-sort")
        self.assertEqual([dot.points for dot in dotted], [[x + 10j] * 2 for x in (10, 20, 30, 40)])
        self.assertEqual(self.plot('<path d="M10 10H45" stroke-dasharray="0 10"/>'), [])

    def test_dashes_are_laid_before_the_transform(self) -> None:
        self.check(
            '<path transform="scale(2 1)" d="M5 10H15V30" stroke-dasharray="8 4" stroke-dashoffset="2"/>',
            "M10 10L22 10M30 10L30 18M30 22L30 30",
        )

    def test_dashes_follow_arc_length_and_cross_a_seam(self) -> None:
        tenth = math.tau * 30 / 10
        body = f'<circle cx="50" cy="50" r="30" stroke-dasharray="{tenth}" stroke-dashoffset="{tenth / 2}"/>'
        dashes = self.plot(body, "-t", 0.002, "--join", 0)
        self.assert_close([dash.length for dash in dashes], [tenth] * 5)

    def test_clips(self) -> None:
        line = '<path d="M0 50H100" clip-path="url(#c)"/>'
        ring = "M10 10H90V90H10ZM30 30H70V70H30Z"
        self.check(f'<clipPath id="c"><path d="{ring}" clip-rule="evenodd"/></clipPath>{line}', "M10 50L30 50M70 50L90 50")
        self.check(f'<clipPath id="c"><path d="{ring}"/></clipPath>{line}', "M10 50L90 50")
        two = '<circle cx="30" cy="56" r="10"/><circle cx="40" cy="56" r="10"/>'
        self.check(f'<clipPath id="c">{two}</clipPath>{line}', "M22 50L48 50")
        half = '<clipPath id="d"><rect width="35" height="100"/></clipPath>'
        self.check(f'{half}<clipPath id="c" clip-path="url(#d)">{two}</clipPath>{line}', "M22 50L35 50")
        self.check(f'{half}<clipPath id="c">{two}</clipPath><g clip-path="url(#d)">{line}</g>', "M22 50L35 50")

    def test_a_stroke_on_the_edge_of_its_clip_or_the_page_stays_whole(self) -> None:
        circle = '<circle cx="50" cy="50" r="30"'
        (loop,) = self.plot(f'<clipPath id="c">{circle}/></clipPath>{circle} clip-path="url(#c)"/>', "--join", 0)
        self.assertAlmostEqual(loop.length, math.tau * 30, delta=0.15)
        self.check('<rect x="-0.001" width="100.002" height="100"/>', "M0 0L100 0L100 100L0 100Z")
        self.assertNotIn("warning", self.said)

    def test_a_fill_around_its_clip_has_the_edge_of_the_clip(self) -> None:
        body = f'<clipPath id="c">{SQUARE}</clipPath><rect width="70" height="70" {FILLED} clip-path="url(#c)"/>'
        self.check(body, "M10 10L50 10L50 30L10 30Z", "--strict")

    def test_a_loop_that_leaves_the_page_is_one_stroke(self) -> None:
        (half,) = self.plot('<circle cx="0" cy="50" r="20"/>', "--join", 0, "-t", 0.002)
        self.assertAlmostEqual(half.length, math.pi * 20, delta=0.01)
        self.assertIn("in.svg:2: warning: 1 shape cropped to the page", self.said)

    def test_a_background_is_skipped(self) -> None:
        self.check(f'<rect width="100%" height="100%" {FILLED}/><path d="M1 1H9"/>', "M1 1L9 1", "--hatch", 1)
        self.assertIn("background", self.said)
        self.check(f'<path d="M0 0H100V100Z" {FILLED}/>', "M0 0L100 0L100 100Z")

    def test_hatching_covers_the_fill_by_its_rule(self) -> None:
        ring = '<path d="M10 10H90V90H10ZM30 30H70V70H30Z" fill="red" fill-rule="{}"/>'
        for rule, area in (("evenodd", 80**2 - 40**2), ("nonzero", 80**2)):
            strokes = self.gcode(ring.format(rule), "--hatch", 2, "--hatch-angle", 30)
            moves = [b - a for stroke in strokes if stroke.pen == 1 for a, b in zip(stroke.points, stroke.points[1:])]
            slanted = [move for move in moves if move.real and move.imag]
            self.assertTrue(all(abs(move.imag - move.real * math.tan(math.pi / 6)) < 0.002 for move in slanted))
            self.assertAlmostEqual(2 * sum(map(abs, slanted)), area, delta=area / 200)
            self.assertLess(len(strokes), 12)

    def test_hatch_spacing_is_on_the_paper(self) -> None:
        body = '<rect x="10" y="10" width="20" height="10" fill="red"/>'
        hatch, _ = self.plot(body, "--hatch", 2, "--hatch-angle", 0, "--scale", 2)
        self.assertEqual(sorted({p.imag for p in hatch.points}), list(range(21, 40, 2)))
        self.assertAlmostEqual(hatch.length, 10 * 40 + 9 * 2)

    def test_white_is_not_hatched(self) -> None:
        self.check('<path d="M10 10H40V50Z" fill="white"/>', "M10 10L40 10L40 50Z", "--hatch", 1)
        self.assertIn("1 white fill not hatched", self.said)

    def test_specks_go_after_joining(self) -> None:
        body = '<path d="M10 10h1"/><path d="M11 10h1"/><path d="M30 30h1"/><path d="M5 5h0" stroke-linecap="round"/>'
        self.check(body, "M10 10L12 10", "--min-length", 1.5)

    def test_dedupe(self) -> None:
        tiles = '<path d="M10 10H30V30H10Z"/><path d="M30 20H50V40H30Z"/><path d="M25 10H15"/>'
        self.check(tiles, "M10 10L30 10L30 30L10 30ZM30 20L50 20L50 40L30 40L30 30", "--dedupe")
        curve = '<path d="M10 80C20 50 60 50 70 80"/>'
        once = total_length(self.plot(curve))
        back = '<path d="M70 80.002C60 50 20 50 10 80"/>'
        self.assertAlmostEqual(total_length(self.plot(curve + back + curve, "--dedupe")), once, delta=0.05)
        self.assertAlmostEqual(total_length(self.plot(curve + back, "--dedupe", "-t", 0.001)), 2 * once, delta=0.2)
        self.assertAlmostEqual(total_length(self.plot('<path d="M9 9h9"/><path d="M9 9h9" stroke="red"/>', "--dedupe")), 18)

    def test_passes(self) -> None:
        (loop,) = self.plot(SQUARE, "--passes", 3)
        self.assertAlmostEqual(loop.length, 360)
        (line,) = self.plot('<path d="M10 10H20"/>', "--passes", 2, "--no-sort")
        self.assertEqual(line.points, [10 + 10j, 20 + 10j, 10 + 10j])
        lines = self.plot('<path d="M10 10H20"/>', "--passes", 2, "--no-reverse")
        self.assertEqual([line.points for line in lines], [[10 + 10j, 20 + 10j]] * 2)

    def test_too_much_is_refused_by_name(self) -> None:
        self.assertRegex(self.refusal('<path d="M0 0H100" stroke-dasharray="1e-9"/>'), "dashes .* limit")
        many = f'<path d="{"M0 0H99V99H0Z" * 100}" fill="red"/>'
        self.assertRegex(self.refusal(many, "--hatch", 0.001), "hatching .* limit")
        circles = '<circle cx="50" cy="50" r="40"/>' * 400
        self.assertIn("limit", self.refusal(circles, "--passes", 1000))
        self.assertIn("limit", self.refusal(circles, "--scale", 9000, "-t", 0.0001))
        self.assertIn("segments", self.refusal('<path d="M0 0Q99 0 99 99"/>' * 2000, "--scale", 9000, "-t", 0.0001))
        self.assertIn("limit", self.refusal(SQUARE, "--scale", 20000))


class Placement(PlotCase):
    def check(self, options: str, wanted: list[float], body: str = SQUARE) -> None:
        self.assert_close(bounds(self.gcode(body, *options.split())), wanted)

    def test_y_flips_about_the_page_or_the_paper(self) -> None:
        self.check("", [10, 70, 50, 90])
        self.check("--paper A4", [10, 267, 50, 287])
        self.check("--paper letter --landscape", [10, 185.9, 50, 205.9])
        self.check("--paper 8x5in", [10, 97, 50, 117])
        self.check("--paper 20cmx150", [10, 120, 50, 140])

    def test_origins(self) -> None:
        self.check("--origin upper-left", [10, -30, 50, -10])
        self.check("--origin lower-right", [-90, 70, -50, 90])
        self.check("--origin center", [-40, 20, 0, 40])
        self.assert_close(bounds(self.plot(SQUARE, "--origin", "center", "--device", "grbl")), [10, 10, 50, 30])

    def test_the_origin_of_the_file(self) -> None:
        self.check("--origin file", [10, -30, 50, -10])
        self.assertNotIn("note", self.said)
        self.write("in.csv", "x,y\n-20,5\n30,45\n")
        for options, wanted in (
            ("--y-up", [-20, 5, 30, 45]),
            ("--y-up --unit cm --scale 2 --paper 2000x2000", [-400, 100, 600, 900]),
            ("--y-up --rotate 90", [5, -30, 45, 20]),
            ("", [-20, -45, 30, -5]),
        ):
            done = self.batten("plot", "in.csv", "--origin", "file", "--strict", *options.split())
            self.assert_close(bounds(run_gcode(done.stdout)), wanted)
            self.assertEqual("--y-up" in done.stderr, not options)
        self.assertIn("reach", self.batten("plot", "in.csv", "--origin", "file", "--device", "hp7475a", status=1).stderr)
        self.assertIn("--fit", self.refusal(SQUARE, "--origin", "file", "--fit", status=2))
        self.write("in.csv", "5000000,0\n5000001,1\n")
        self.assertIn("limit", self.batten("plot", "in.csv", "--origin", "file", status=1).stderr)

    def test_scale_and_rotate(self) -> None:
        self.check("--scale 2", [20, 140, 100, 180])
        self.check("--rotate 90", [70, 50, 90, 90])
        self.check("--rotate -90 --scale 0.5", [5, 5, 15, 25])

    def test_fit_and_center(self) -> None:
        self.check("--center", [30, 40, 70, 60])
        self.check("--paper A4 --fit --margin 15", [15, 103.5, 195, 193.5])
        self.check("--paper A4 --fit --margin 15 --rotate 90", [38.25, 15, 171.75, 282])
        self.check("--fit", [0, 50, 100, 50], '<path d="M10 10H20"/>')
        self.check("--fit", [50, 50, 50, 50], '<path d="M10 10h0" stroke-linecap="round"/>')
        self.assertNotIn("warning", self.said)

    def test_fit_measures_what_shows(self) -> None:
        clip = f'<clipPath id="c">{SQUARE}</clipPath>'
        self.check("--fit", [0, 25, 100, 75], f'{clip}<path d="M0 20H99M20 0V99" clip-path="url(#c)"/>')
        fill = f'{clip}<rect width="70" height="70" {FILLED} clip-path="url(#c)"/>'
        self.check("--fit --hatch 1", [0, 25, 100, 75], fill)

    def test_the_tolerance_is_on_the_machine(self) -> None:
        (loop,) = self.gcode('<circle cx="50" cy="50" r="1"/>', "--fit", "-t", 0.02)
        middles = [(a + b) / 2 for a, b in zip(loop.points, loop.points[1:])]
        self.assertLessEqual(max(abs(abs(p - (50 + 50j)) - 50) for p in loop.points + middles), 0.02)

    def test_the_paper_and_the_margin_crop(self) -> None:
        self.check("--paper 40x100 --margin 15", [15, 70, 25, 70])
        self.assertIn("cropped to the paper", self.said)
        self.assertIn("no room", self.refusal(SQUARE, "--margin", 50, status=2))

    def test_a_job_beyond_reach_is_refused(self) -> None:
        tall = svg('<rect x="20" y="20" width="170" height="250"/>', 'width="210mm" height="297mm" viewBox="0 0 210 297"')
        said = self.refusal(tall, "--device", "hp7475a", output="refused.hpgl")
        self.assertRegex(said, r"170 x 250 mm .* 274\.7 x 192\.1 mm; use --rotate 90")
        for options in (["--rotate", 90, "--center"], ["--fit"], ["--fit", "--rotate", 90, "--method", "fewest"]):
            self.batten("plot", "in.svg", "--device", "hp7475a", "-o", "out.hpgl", *options)
            steps = [line[2:-1].split(",") for line in self.text("out.hpgl").splitlines() if "," in line]
            self.assertTrue(steps and all(0 <= int(x) <= 11040 and 0 <= int(y) <= 7721 for x, y in steps))

    def test_wrong_usage(self) -> None:
        for options in ("--paper A9", "--paper 10x", "--paper 0x5", "--fit --scale 2", "--hatch-angle 3", "--passes 0"):
            self.refusal(SQUARE, *options.split(), status=2)


class Pens(PlotCase):
    LINES = '<path d="M10 10h5" stroke="red"/><g><path d="M10 20h6" stroke="blue"/></g><path d="M10 30h7" stroke="#f00"/>'

    def lengths(self, body: str, *options: object) -> list[tuple[int, float]]:
        return sorted((stroke.pen, stroke.length) for stroke in self.gcode(body, *options))

    def test_a_pen_for_each_colour(self) -> None:
        self.assertEqual(self.lengths(self.LINES), [(1, 5), (1, 7), (2, 6)])
        self.assertEqual(self.lengths(self.LINES, "--pens", "one"), [(1, 5), (1, 6), (1, 7)])

    def test_a_pen_for_each_layer(self) -> None:
        body = layer("Empty", "") + layer("A", self.LINES) + layer("B", '<path d="M10 40h8" stroke="red"/>')
        self.assertEqual(self.lengths(body), [(1, 5), (1, 6), (1, 7), (2, 8)])
        self.assertEqual(self.lengths(body, "--pens", "color"), [(1, 5), (1, 7), (1, 8), (2, 6)])
        self.assertEqual(self.lengths(body, "--layer", "B"), [(1, 8)])
        self.plot(body)
        self.assertRegex(self.text("out.svg"), r'(?s)label="A".*label="B"')

    def feeds(self, body: str, *options: str) -> list[tuple[float, float]]:
        return sorted((stroke.length, stroke.feed) for stroke in self.gcode(body, *options))

    def test_naming_a_colour_makes_pens_by_colour(self) -> None:
        for red in ("red", "RED", "#f00", "#FF0000", "rgb(255, 0, 0)", "hsl(0 100% 50%)"):
            for body in (self.LINES, layer("A", self.LINES)):
                self.assertEqual(self.feeds(body, "--feed", f"{red}=9"), [(5, 9), (6, 2000), (7, 9)])
        self.assertIn("no pen", self.refusal(layer("A", self.LINES), "--feed", "lime=9", status=2))
        self.assertIn("no pen", self.refusal(layer("A", self.LINES), "--feed", "red=9", "--pens", "layer", status=2))

    def test_layers_and_colours_named_together(self) -> None:
        body = layer("Blue", self.LINES) + layer("B", '<path d="M10 40h8" stroke="red"/>')
        self.assertEqual(self.feeds(body, "--feed", "blue=9"), [(5, 9), (6, 9), (7, 9), (8, 2000)])
        self.assertEqual(self.feeds(body, "--feed", "red=4", "--feed", "B=9"), [(5, 4), (6, 2000), (7, 4), (8, 9)])
        outside = body + '<path d="M10 50h9" stroke="red"/>'
        self.assertEqual([feed for _, feed in self.feeds(outside, "--feed", "B=9", "--feed", "#ff0000=4")], [4, 2000, 4, 4, 4])

    def test_merged_colours_get_a_note_unless_they_were_asked_for(self) -> None:
        for body, options, noted in (
            (layer("A", self.LINES), [], True),
            (layer("A", self.LINES), ["--pens", "layer"], False),
            (layer("A", SQUARE) + layer("B", '<path d="M1 1h9" stroke="red"/>'), [], False),
            (self.LINES, [], False),
        ):
            self.gcode(body, "--strict", *options)
            self.assertEqual("--pens color" in self.said, noted)

    def test_split(self) -> None:
        self.batten("plot", self.source(self.LINES), "--split", "-o", "job.nc")
        self.assertEqual(sorted(os.listdir(self.folder)), ["in.svg", "job-1.nc", "job-2.nc"])
        self.assertEqual([total_length(run_gcode(self.text(f"job-{pen}.nc"))) for pen in (1, 2)], [12, 6])
        self.assertNotIn("M0", self.text("job-2.nc"))
        self.batten("plot", "in.svg", "--split", status=2)

    def test_the_preview_shows_pens_and_dashed_travel(self) -> None:
        body = '<path d="M10 10.1H30" stroke="#00f"/><path d="M90 10.1H70" stroke="#00f"/><path d="M9 50.1h9" stroke="#0f0"/>'
        self.plot(body, "--preview", "out.png", "--width", 500, "--no-reverse", "--no-sort")
        picture = Picture(self.folder / "out.png")
        self.assertEqual([picture.at(100, 50)[:3], picture.at(70, 250)[:3]], [(0, 0, 255), (0, 255, 0)])
        between = [picture.at(x, 50)[2] < 200 for x in range(160, 340)]
        self.assertGreater(sum(a != b for a, b in zip(between, between[1:])), 20)

    def test_the_same_bytes_on_any_number_of_threads(self) -> None:
        runs = [("plot", SAMPLES / "layers.svg", "--hatch", 0.2, "--arcs", "--jobs", jobs) for jobs in (1, 5)]
        self.assertEqual(*(self.batten(*words).stdout for words in runs))


main()
