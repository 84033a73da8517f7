"""Small plots of the kinds that users report, against the lengths and orders that their geometry gives."""
from __future__ import annotations

import math

from harness import ROOT, main
from machine import PlotCase, Stroke, bounds, run_gcode, total_length
from oracle import subpaths_of, to_segment

REPORTS = ROOT / "tests" / "reports" / "plot"


class Reports(PlotCase):
    def job(self, name: str, options: str) -> list[Stroke]:
        self.said = self.batten("plot", REPORTS / name, "-o", "out.gcode", *options.split()).stderr
        return run_gcode(self.text("out.gcode"))

    def assert_order(self, strokes: list[Stroke], *pairs: tuple[complex, complex]) -> None:
        """The tool is done with the first point of each pair before it reaches the second."""
        moves = [move for stroke in strokes for move in zip(stroke.points, stroke.points[1:])]
        for pair in pairs:
            early, late = ([i for i, move in enumerate(moves) if to_segment(p, *move) < 0.1] for p in pair)
            self.assertLess(early[-1], late[0], pair)

    def test_panels_that_share_edges(self) -> None:
        strokes = self.job("panels-share-edges.svg", "--device grbl-laser --dedupe")
        self.assertAlmostEqual(total_length(strokes), 740, delta=0.01)
        self.assert_order(strokes, *((x + 45j, x + 10j) for x in (35, 85, 135)), (135 + 45j, 160 + 50j), (135 + 45j, 135 + 90j))
        self.assert_order(strokes, (35 + 45j, 60 + 50j), (85 + 45j, 60 + 50j), (60 + 50j, 10 + 50j))
        self.assertLessEqual(len(strokes), 6)  # three holes, two shared edges and one loop around all

    def test_cut_score_and_engrave(self) -> None:
        for options in ("", "--dedupe"):
            strokes = self.job("cut-score-engrave.svg", f"--device grbl-laser {options}")
            self.assert_order(strokes, (50 + 25j, 50 + 10j), (130 + 25j, 130 + 10j), (130 + 70j, 130 + 10j))
            self.assertEqual(strokes[-1].pen, 3)  # no pen needs a second turn

    def test_loose_edges_with_spurs(self) -> None:
        strokes = self.job("edges-with-spur.svg", "--device grbl-laser")
        self.assert_order(strokes, (75 + 60j, 50 + 90j), (75 + 60j, 50 + 10j), (20 + 20j, 50 + 10j))
        self.assertAlmostEqual(strokes[-1].length, 320)

    def test_an_outline_with_a_gap(self) -> None:
        self.assert_order(self.job("outline-with-gap.svg", "--device grbl-laser"), (75 + 70j, 50 + 90j))

    def test_colours_in_one_layer(self) -> None:
        self.job("colours-in-one-layer.svg", "--device grbl-laser --strict")
        self.assertRegex(self.said, "note: .*--pens")
        strokes = self.job("colours-in-one-layer.svg", "--device grbl-laser --power red=900 --power #00f=150")
        self.assertEqual([(stroke.length, stroke.power) for stroke in strokes], [(40, 150), (200, 900)])
        self.assertNotIn("note", self.said)

    def test_a_hairline(self) -> None:
        self.assertEqual(total_length(self.job("hairline.svg", "--strict")), 10)
        self.assertRegex(self.said, "note: 1 stroke of width 0")

    def test_a_dense_polygon(self) -> None:
        (loop,) = self.job("dense-polygon.svg", "--method fewest")
        self.assertLessEqual(loop.moves, 50)
        self.batten("flatten", REPORTS / "dense-polygon.svg", "--method", "fewest", "--plain", "-o", "out.svg")
        self.assertLessEqual(len(subpaths_of(self.folder / "out.svg")[0].segments), 50)

    def test_a_clipped_fill(self) -> None:
        self.assertAlmostEqual(total_length(self.job("clipped-fill.svg", "--arcs --strict")), 40 * math.pi + 10, delta=0.01)

    def test_a_gradient_in_a_pdf(self) -> None:
        self.need("pdftocairo")
        self.assertAlmostEqual(total_length(self.job("gradient-triangle.pdf", "")), 152.4, delta=0.03)

    def test_what_the_picture_shows(self) -> None:
        for name, options, length, count in (
            ("eraser.svg", "--hide", 60, 2),
            ("white-cover.svg", "--hide", 60, 2),
            ("masked.svg", "--hide", 60, 2),
            ("overlapping-boxes.svg", "--hide", 160, 1),
            ("eraser.svg", "--skip white", 80, 1),
            ("plate-fills-page.svg", "--keep-background --arcs", 400 + 20 * math.pi, 2),
        ):
            strokes = self.job(name, f"{options} --strict")
            self.assert_close([total_length(strokes), len(strokes)], [length, count], 0.02)

    def test_thin_fills_have_one_centre_line(self) -> None:
        for name, least, most in (("ribbon.svg", 129, 133), ("thin-box.svg", 79.8, 80.01)):
            (stroke,) = self.job(name, "--centerline")
            self.assertTrue(least <= stroke.length <= most, stroke.length)

    def test_a_plate_with_a_kerf(self) -> None:
        strokes = self.job("plate.svg", "--kerf 0.2 -t 0.005")
        self.assert_close([*bounds(strokes), total_length(strokes)], [9.9, 9.9, 90.1, 90.1, 320 + 20 * math.pi], 0.02)

    def test_a_mirrored_hook(self) -> None:
        self.assert_close(bounds(self.job("hook.svg", "--mirror")), [40, 70, 90, 90])

    def test_numbered_layers(self) -> None:
        strokes = self.job("numbered-layers.svg", "--pens numbered")
        self.assertEqual(total_length(strokes), 60)
        self.assert_order(strokes, (15 + 30j, 15 + 70j))

    def test_a_table_keeps_its_coordinates(self) -> None:
        self.assert_close(bounds(self.job("rising.csv", "--y-up --origin file")), [100, 100, 150, 150])


main()
