"""Options for single pens, styles of hatching, mirroring and centre lines."""
from __future__ import annotations

import math
import re

from harness import layer, main
from machine import PlotCase, Stroke, bounds, run_hpgl, total_length

LINES = '<path d="M10 10h10" stroke="red"/><path d="M10 20h20" stroke="lime"/><path d="M10 30h30" stroke="blue"/>'
WAVE = "M10 10C20 0 30 20 40 10C50 0 60 20 70 10V10.5C60 20.5 50 0.5 40 10.5C30 20.5 20 0.5 10 10.5Z"


def square(x: float, fill: str, more: str = "") -> str:
    return f'<rect x="{x}" y="10" width="40" height="40" fill="{fill}" stroke="none" {more}/>'


def by_pen(strokes: list[Stroke]) -> list[float]:
    return [total_length([s for s in strokes if s.pen == pen]) for pen in sorted({s.pen for s in strokes})]


class Pens(PlotCase):
    def pens_named(self) -> list[str]:
        return re.findall(r"; pen (.*)", self.text("out.gcode"))

    def test_passes_for_one_pen(self) -> None:
        for more in ([], ["--device", "grbl-laser"]):
            strokes = self.gcode(LINES, "--passes", "lime=3", "--passes", 2, "--passes", "3=1", *more)
            self.assertEqual([stroke.length for stroke in strokes], [20, 60, 30])

    def test_a_number_skips_pens_that_draw_nothing(self) -> None:
        body = '<path d="M200 10h5" stroke="pink"/>' + square(5, "red") + square(55, "blue")
        self.assert_close(by_pen(self.gcode(body, "--passes", "1=2")), [320, 160])
        for hatch in (["2=4"], ["blue=4"], [4, "--hatch", "red=0"]):
            self.assert_close(by_pen(self.gcode(body, "--hatch-style", "contour", "--hatch", *hatch)), [160, 160 + 128 + 96 + 64 + 32])
            self.assertEqual(self.said.count("cropped"), 1)

    def test_the_order_changes_no_number(self) -> None:
        strokes = self.gcode(LINES, "--pen-order", "rgb(0, 0, 255), 2", "--feed", "1=77")
        self.assertEqual(self.pens_named(), ["3: #0000ff", "2: #00ff00", "1: #ff0000"])
        self.assertEqual((strokes[-1].length, strokes[-1].feed), (10, 77))

    def test_the_cutting_order_outranks_it_with_a_note(self) -> None:
        self.gcode('<rect x="5" y="5" width="90" height="20"/>' + LINES, "--device", "grbl-laser", "--pen-order", "blue,black")
        self.assertEqual([name[0] for name in self.pens_named()], ["4", "2", "3", "1"])
        self.assertRegex(self.said, "note: .*--pen-order")

    def test_a_number_names_one_pen_though_a_layer_bears_another(self) -> None:
        body = layer("2", '<path d="M10 10h10"/>') + layer("1", '<path d="M10 20h20"/>')
        self.assertAlmostEqual(total_length(self.gcode(body, "--passes", "2=3")), 10 + 3 * 20)

    def test_text_in_a_layer_of_notes_is_no_loss(self) -> None:
        source = self.source(layer("1", LINES) + layer("% notes", '<text y="9" fill="black">two passes</text>'))
        self.batten("plot", source, "--pens", "numbered", "--strict", "-o", "out.hpgl")
        self.assertIn("1 text element left out", self.batten("plot", source, "-o", "out.hpgl").stderr)

    def test_layers_give_their_numbers(self) -> None:
        names = ("sky", "5 red", " 2+S20 black", "!5 more red", "%1 notes")
        body = "".join(layer(name, f'<path d="M10 {i}h{2**i}"/>' + layer("% guide", LINES)) for i, name in enumerate(names))
        self.batten("plot", self.source(body), "--pens", "numbered", "--feed", "5=1200", "-o", "out.hpgl")
        strokes = run_hpgl(self.text("out.hpgl"))
        self.assertEqual([(s.pen, s.feed) for s in strokes], [(2, 0), (5, 1200), (5, 1200), (6, 0)])
        self.assert_close(by_pen(strokes), [4, 10, 1])
        self.batten("plot", "in.svg", "--pens", "numbered", "--split", "-o", "job.svg")
        self.assertEqual(sorted(file.name for file in self.folder.glob("job*")), ["job-2.svg", "job-5.svg", "job-6.svg"])
        self.assertIn("needs 7 pens", self.refusal(layer("7", LINES), "--pens", "numbered", "--device", "hp7475a", output="no.hpgl"))

    def test_an_axidraw_gets_its_codes_and_nothing_crosses_a_pause(self) -> None:
        names = ("3 red", "1+H30 black", "1+h30 more", "1+H60 light", "! change pen", "2 blue", "!1+S20 slow", "2+D900", "1 last")
        body = "".join(layer(name, f'<path d="M10 {i}h9"/>' if "+D" not in name and "change" not in name else "") for i, name in enumerate(names))
        self.batten("plot", self.source(body), "--pens", "numbered", "--strict", "-o", "out.svg")
        written = [(name, part.count("<path")) for name, part in re.findall(r'label="(.*?)">(.*?)</g>', self.text("out.svg"), re.S)]
        self.assertEqual(written, [("1+H30 black", 2), ("1+H60 light", 1), ("3 red", 1), *zip(names[4:], (0, 1, 1, 0, 1))])
        self.batten("plot", "in.svg", "--pens", "numbered", "--strict", "--split", "-o", "job.svg")
        self.assertEqual([self.text(f"job-{pen}.svg").count("<g ") for pen in (1, 2, 3)], [4, 1, 1])
        self.assertIn("pauses, heights and speeds", self.batten("plot", "in.svg", "--pens", "numbered", "-o", "out.hpgl").stderr)
        self.assertEqual([stroke.pen for stroke in run_hpgl(self.text("out.hpgl"))], [1, 1, 1, 1, 1, 2, 3])

    def test_a_skipped_colour_is_absent(self) -> None:
        self.assertEqual(total_length(self.gcode(LINES, "--skip", "#f00", "--skip", "blue", "--strict")), 20)
        self.gcode('<rect x="9" y="9" width="9" height="9" fill="red"/>', "--skip", "black,pink")
        self.assertEqual(self.pens_named(), ["1: #ff0000"])
        self.assertRegex(self.said, 'warning: .*"pink"')

    def test_mistakes_are_named(self) -> None:
        for options, words in (
            ("--kerf Sky=1", 'no pen "Sky"; the job has 3: 1 #ff0000'),
            ("--hatch 4=1", 'no pen "4"'),
            ("--pen-order red,pink", 'no pen "pink"'),
            ("--pen-order red,", "--pen-order takes"),
            ("--passes red=1.5", "--passes takes"),
            ("--passes red=1001", "number of passes"),
            ("--kerf=-1", "--kerf takes"),
            ("--knife 1m", "knife's offset"),
            ("--skip grid", "--skip takes a colour"),
            ("--hatch-shade", "goes with --hatch"),
            ("--max-width 1", "goes with --centerline"),
        ):
            self.assertIn(words, self.refusal(LINES, *options.split(), status=2))

    def test_the_help_has_topics(self) -> None:
        self.assertRegex(self.batten("plot", "--help").stdout, r"(?s)\nHatching:\n +--hatch .*\nCutting:\n +--kerf ")


class Hatching(PlotCase):
    def level_lines(self, body: str, *options: object) -> list[int]:
        """How many lines cross the square each way, its outline aside."""
        strokes = self.plot(body, "--hatch", 1, "--hatch-angle", 0, *options)
        moves = [b - a for s in strokes for a, b in zip(s.points, s.points[1:]) if abs(b - a) > 39.9]
        return [sum(move.imag == 0 for move in moves) - 2, sum(move.real == 0 for move in moves) - 2]

    def test_cross(self) -> None:
        self.assertEqual(self.level_lines(square(10, "black"), "--hatch-style", "cross", "--no-sort"), [40, 40])

    def test_a_shade_widens_the_spacing(self) -> None:
        for fill, more, lines in (("black", "", 40), ("#808080", "", 20), ("black", 'opacity="0.25"', 10), ("#fefefe", "", 3)):
            self.assertEqual(self.level_lines(square(10, fill, more), "--hatch-shade", "--no-sort"), [lines, 0], fill)

    def test_contours_follow_holes_too(self) -> None:
        ring = '<path d="M20 50a30 30 0 0 0 60 0a30 30 0 0 0-60 0M40 50a10 10 0 0 0 20 0a10 10 0 0 0-20 0" fill="red" fill-rule="evenodd" stroke="none"/>'
        strokes = self.gcode(ring, "--hatch", 3, "--hatch-style", "contour", "--arcs")
        self.assert_close(sorted(s.length / math.tau for s in strokes), [10, 13, 16, 19, 21, 24, 27, 30], 0.02)
        self.assertLessEqual(sum(s.moves for s in strokes), 8 * 6)

    def test_a_thousand_contours_round_an_inner_corner(self) -> None:
        source = self.source('<path d="M5 5H95V50H50V95H5Z" fill="black"/>')
        said = self.batten("plot", source, "--scale", 10, "--hatch", 0.2, "--hatch-style", "contour", "--arcs", "-o", "out.gcode").stderr
        metres = float(re.findall(r"([\d.]+) m pen down", said)[0])
        self.assertAlmostEqual(metres, ((900**2 - 450**2) / 0.2 + 3600 / 2) / 1000, delta=1)


class Paper(PlotCase):
    def test_mirroring_is_about_the_paper(self) -> None:
        self.assert_close(bounds(self.gcode(LINES, "--mirror", "--paper", "150x100", "--strict")), [110, 70, 140, 90])
        self.assert_close(bounds(self.gcode(LINES, "--mirror", "--origin", "center", "--strict")), [10, 20, 40, 40])
        first = self.gcode(LINES, "--mirror", "--device", "grbl", "--center", "--no-sort")[0]
        self.assertEqual(first.points, [65 + 60j, 55 + 60j])


class CentreLines(PlotCase):
    def test_what_an_edit_would_spare_gets_them_too(self) -> None:
        clones = f'<defs><path id="w" d="{WAVE}" stroke="none"/></defs><use href="#w" fill="red"/><use href="#w" y="20" fill="blue"/>'
        marker = '<marker id="m" overflow="visible"><path d="M0 0h1" stroke="black"/></marker>'
        marked = f'<path d="{WAVE}" transform="translate(0 40)" fill="black" stroke="none" marker-start="url(#m)"/>'
        strokes = self.gcode(clones + marker + marked, "--centerline", "--strict", "--min-length", 2, "--join", 0)
        self.assert_close([s.length for s in strokes], [65] * 3, 1.5)

    def test_wide_shapes_keep_their_outline(self) -> None:
        body = f'<path d="{WAVE}" fill="black" stroke="none"/><rect x="10" y="50" width="60" height="4" fill="black" stroke="none"/>'
        self.assert_close(sorted(s.length for s in self.gcode(body, "--centerline", "--max-width", 1, "--scale", 2)), [130, 256], 3)
        self.assertLessEqual(max(bounds(self.gcode(body, "--centerline", "--fit", "--strict"))), 100)

    def test_the_note_is_for_ink_and_not_for_parts(self) -> None:
        top = [f"{x} {50 + 9 * math.sin(x / 5):.2f}" for x in range(10, 90)]
        ink = f'<path d="M{"L".join(top)}v1L{"L".join(f"{p.split()[0]} {float(p.split()[1]) + 1}" for p in top[::-1])}Z" fill="black" stroke="none"/>'
        slots = "".join(f'<rect x="10" y="{y}" width="60" height="2" rx="1" fill="black" stroke="none"/>' for y in (10, 20))
        for body, options, is_noted in (
            (ink, [], True),
            (ink, ["--centerline"], False),
            (ink, ["--device", "grbl-laser"], False),
            (slots, [], False),
            (square(5, "red") + square(55, "red") + ink, [], False),
        ):
            self.gcode(body, *options)
            self.assertEqual("--centerline" in self.said, is_noted, (body[:40], options))


main()
