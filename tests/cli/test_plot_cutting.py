"""Kerf, drag knives and DXF."""
from __future__ import annotations

import cmath
import json
import math
import random
import shutil
import subprocess
import sys
from typing import Any

from harness import SAMPLES, layer, main, svg
from machine import PlotCase, Stroke, as_subpaths, bounds, run_hpgl, total_length
from oracle import parse_path, to_segment

CENTRE = 50 + 50j
PLATE = '<rect x="10" y="10" width="80" height="80"/>'


def circle(radius: float, more: str = "") -> str:
    return f'<circle cx="50" cy="50" r="{radius}" {more}/>'


def area_of(stroke: Stroke) -> float:
    return sum((a.conjugate() * b).imag for a, b in zip(stroke.points, stroke.points[1:])) / 2


class Kerf(PlotCase):
    def radii(self, body: str, *options: object) -> list[float]:
        return sorted(abs(stroke.points[0] - CENTRE) for stroke in self.gcode(body, "-t", 0.01, *options))

    def test_parts_grow_and_holes_shrink_at_any_depth(self) -> None:
        body = "".join(circle(r, f'stroke="{"red" if r % 20 else "blue"}"') for r in (20, 40, 10, 30, 5))
        self.assert_close(self.radii(body, "--kerf", 1, "--strict"), [5.5, 9.5, 20.5, 29.5, 40.5], 0.01)

    def test_only_pens_with_a_kerf_count(self) -> None:
        body = circle(40) + circle(30, 'stroke="blue"') + circle(20)
        for options in (["--kerf", "black=1"], ["--kerf", 1, "--kerf", "2=0"]):
            self.assert_close(self.radii(body, *options), [19.5, 30, 40.5], 0.01)

    def test_loose_edges_are_a_loop_and_open_lines_stay(self) -> None:
        body = '<path d="M10 10H90M10 90H90M90 10V90M10 10V90M30 50H70"/>'
        line, loop = sorted(self.gcode(body, "--kerf", 2, "--arcs", "--strict"), key=lambda stroke: stroke.length)
        self.assert_close(bounds([line]) + bounds([loop]), [30, 50, 70, 50, 9, 9, 91, 91])
        self.assertAlmostEqual(loop.length, 320 + 2 * math.pi, delta=0.05)
        self.assertLessEqual(loop.moves, 13)

    def test_a_part_with_tabs_stays_and_its_hole_shrinks(self) -> None:
        for part in ('<path d="M51 10H90V90H10V10H50"/>', '<rect x="10" y="10" width="80" height="80" stroke-dasharray="50 2"/>'):
            strokes = self.gcode(part + circle(9), "--kerf", 1, "-t", 0.01)
            self.assert_close(bounds(strokes), [10, 10, 90, 90], 0.01)
            self.assertAlmostEqual(min(abs(stroke.points[0] - CENTRE) for stroke in strokes), 8.5, delta=0.01)
            self.assertIn("open lines enclose", self.said)
        scores = '<path d="M10 48H90M10 52H90"/>'
        self.assertAlmostEqual(self.radii(scores + circle(1), "--kerf", 1, "--strict")[0], 1.5, delta=0.01)

    def test_a_part_that_is_cut_short_is_a_warning(self) -> None:
        cover = '<rect x="70" y="30" width="25" height="25" fill="red" stroke="red"/>'
        for body, options in ((PLATE + cover, ["--hide"]), ('<rect x="-9" y="10" width="80" height="80"/>', [])):
            self.gcode(body, "--kerf", 1, *options)
            self.assertIn("partly hidden, clipped or cropped", self.said)
        self.gcode(PLATE + circle(9, 'fill="red"'), "--kerf", 1, "--hide", "--strict")

    def test_dedupe_drops_a_line_on_the_edge_of_a_part(self) -> None:
        for body in (PLATE + '<path d="M20 10H60"/>', '<path d="M10 10H90M90 10V90M10 90H90M10 10V90M10 10H90"/>'):
            strokes = self.gcode(body + '<path d="M5 50H30"/>', "--kerf", 2, "--dedupe", "--no-inner-first", "-t", 0.01)
            self.assertEqual(len(strokes), 2)
            self.assertAlmostEqual(total_length(strokes), 320 + 2 * math.pi + 25, delta=0.05)

    def test_a_cut_keeps_its_direction(self) -> None:
        for body in ('<path d="M10 10H90V90H10ZM40 40H60V60H40Z"/>', '<path d="M10 10V90H90V10ZM40 40H60V60H40Z"/>'):
            before, after = ([area_of(s) > 0 for s in self.gcode(body, "--no-sort", "--kerf", kerf)] for kerf in (0, 1))
            self.assertEqual(before, after)

    def test_hatching_stays(self) -> None:
        body = '<rect x="10" y="10" width="80" height="80" fill="black"/>'
        for more in (["--hatch-style", "contour"], ["--method", "fewest"]):
            plain, moved = (total_length(self.gcode(body, "--hatch", 7, "--kerf", kerf, *more)) for kerf in (0, 1))
            self.assertAlmostEqual(moved - plain, math.pi, delta=0.1)
            self.assertEqual(self.text("out.gcode").count("; pen"), 1)

    def test_parts_that_share_edges_are_all_parts(self) -> None:
        panels = "".join(f'<rect x="{x}" y="{y}" width="20" height="20"/>' for x in (20, 40, 60) for y in (20, 40, 60))
        strokes = self.gcode(panels + circle(5), "--kerf", 0.2, "--dedupe", "--arcs", "--device", "grbl-laser")
        self.assert_close(bounds(strokes), [19.9, 19.9, 80.1, 80.1])
        self.assertEqual([4.9], [round(abs(s.points[0] - CENTRE), 2) for s in strokes if abs(s.points[0] - CENTRE) < 9])
        self.assertAlmostEqual(total_length(strokes), 480 + 10 * math.pi, delta=0.2)
        self.assertIn("share an edge", self.said)

    def test_a_loop_that_is_drawn_twice_is_a_part(self) -> None:
        self.assert_close(self.radii(circle(30) + circle(30, 'transform="rotate(9 50 50)"') + circle(9), "--kerf", 1, "--strict"), [8.5, 30.5], 0.01)

    def test_what_cannot_be_cut_to_size_is_a_warning(self) -> None:
        for body, strokes, words in (
            (PLATE + circle(0.4), 1, "1 hole narrower than the kerf"),
            ('<path d="M10 10H50V40H50.5V10H90V90H10Z"/>', 1, "cannot follow a slot"),
            ('<path d="M10 10H50V40H10ZM50.5 10H90V40H50.5Z"/>', 2, "no more than the kerf apart"),
            ('<path d="M10 90V10H90V90H10.3"/>', 1, "open lines enclose"),
        ):
            self.assertEqual(len(self.gcode(body, "--kerf", 1, "--join", 0)), strokes)
            self.assertRegex(self.said, f"warning: .*{words}")
            self.assertEqual(self.said.count("warning"), 1, self.said)

    def test_random_parts_with_slits_scores_and_engraving_keep_their_size(self) -> None:
        rng = random.Random(2)
        for trial in range(16):
            left, top, right, bottom = (round(rng.uniform(low, low + 8), 2) for low in (10, 10, 82, 82))
            slit, x, y = round(rng.uniform(22, 30), 2), round(rng.uniform(50, 60), 2), round(rng.uniform(45, 55), 2)
            corners = [(left, top), (slit, top), (right, top), (right, bottom), (slit, bottom), (left, bottom)]
            lines = [(*a, *b) for a, b in zip(corners, corners[1:] + corners[:1])]
            lines += rng.sample([(slit, top, slit, 40), (slit, bottom, slit, 60), (left, 78, right, 78), (5, 21, 95, 21)], trial % 4)
            lines += [(slit, top, slit, bottom)] * (trial % 8 == 4)
            rng.shuffle(lines)
            body = "".join('<line x1="{}" y1="{}" x2="{}" y2="{}"/>'.format(*line) for line in lines)
            body += rng.choice(["", '<rect x="40" y="35" width="32" height="32" fill="blue" stroke="none"/>', '<path d="M42 53V66H70V37H42V50"/>'])
            body += f'<rect x="{x}" y="{y}" width="6" height="4"/>'
            with self.subTest(body=body):
                strokes = self.plot(body, "--kerf", 0.4, "--hatch", "blue=3" if "blue" in body else 3, "-t", 0.01)
                edges = [edge for stroke in strokes for edge in zip(stroke.points, stroke.points[1:])]
                on_part = [complex(left - 0.2, 50), complex(right + 0.2, 50), complex(60, top - 0.2), complex(right - 5, bottom + 0.2)]
                on_hole = [complex(x + 0.2, y + 2), complex(x + 5.8, y + 2), complex(x + 3, y + 0.2), complex(x + 3, y + 3.8)]
                for point in on_part + on_hole + [40 + 50.5j] * ("blue" in body):
                    self.assertLess(min(to_segment(point, *edge) for edge in edges), 0.011, point)
                self.assertGreater(min(to_segment(complex(right, 50), *edge) for edge in edges), 0.18)

    def test_fitting_leaves_room_for_the_tool_and_otherwise_a_warning_says_so(self) -> None:
        for option in ("--kerf", "--knife"):
            edge = '<rect width="100" height="50"/>'
            self.assertGreaterEqual(min(bounds(self.gcode(edge, option, 1, "--fit", "--strict"))), 0)
            self.gcode(edge, option, 1)
            self.assertIn("mm below 0", self.said)

    def test_the_reach_holds_the_moved_cut(self) -> None:
        self.write("small.ini", "[device]\nlanguage=gcode\nfeed=600\ntool_up=M5\ntool_down=M3\nwidth=90\nheight=90\n")
        for option in ("--kerf", "--knife"):
            self.assertIn("beyond the device's reach", self.refusal(PLATE, "--device", "small.ini", option, 1))
            self.assert_close(bounds(self.gcode(PLATE, "--device", "small.ini", option, 1, "--fit")), [0, 0, 90, 90], 0.06)


def drag(strokes: list[Stroke], offset: float) -> list[Stroke]:
    """The path of a tip that is pulled along behind the axis. It starts in line with the first move, which is straight."""
    first = strokes[0].points[1] - strokes[0].points[0]
    heading, cuts = first / abs(first), []
    for stroke in strokes:
        cuts.append(Stroke([stroke.points[0] - offset * heading]))
        for a, b in zip(stroke.points, stroke.points[1:]):
            length, done = abs(b - a), 0.0
            angle = cmath.phase(heading / (b - a)) if length else 0
            while done < length:
                # The tractrix: the tangent of half the angle to the move decays over each offset.
                done = min(length, done + offset / 4 + done / 4)
                heading = (b - a) / length * cmath.exp(2j * math.atan(math.tan(angle / 2) * math.exp(-done / offset)))
                cuts[-1].points.append(a + (b - a) * done / length - offset * heading)
    return cuts


class Knife(PlotCase):
    def test_the_tip_follows_the_drawing(self) -> None:
        chance = random.Random(1)
        shapes = ["M1 99L4 99", "M5 5L15 5L15 15L5 15Z", "M20 5L30 5L21 5.5"]
        for x in range(10, 90, 20):
            numbers = [f"{x + chance.uniform(-4, 4):.3f} {50 + chance.uniform(-4, 4):.3f}" for _ in range(7)]
            shapes.append(f"M{numbers[0]}C{' '.join(numbers[1:])}Z")
        data = "".join(shapes)
        for offset, options in ((0.25, []), (1, ["--arcs"]), (0.5, ["--passes", 2, "--method", "fewest"]), (0.25, ["--overcut", 2])):
            strokes = self.gcode(f'<path d="{data}"/>', "--knife", offset, *options)
            self.assert_draws(as_subpaths(drag(strokes, offset), 100), parse_path(data), 0.05)
        self.batten("plot", "in.svg", "--knife", 0.25, "-o", "out.hpgl")
        self.assert_draws(as_subpaths(drag(run_hpgl(self.text("out.hpgl")), 0.25), 100), parse_path(data), 0.05)
        with self.assertRaises(AssertionError):
            self.assert_draws(as_subpaths(drag(self.gcode(f'<path d="{data}"/>'), 0.25), 100), parse_path(data), 0.05)

    def test_the_blade_does_not_swing_along_a_curve(self) -> None:
        for radius in (6, 40):
            plain, dragged = (self.gcode(circle(radius), *options) for options in ([], ["--knife", 0.25]))
            self.assertLess(len(dragged[0].points), 1.35 * len(plain[0].points))

    def test_the_blade_keeps_its_heading_from_one_pen_to_the_next(self) -> None:
        strokes = self.gcode('<path d="M10 10H40"/><path d="M50 10V40" stroke="red"/>', "--knife", 1, "--no-sort")
        self.assert_draws(as_subpaths(drag(strokes, 1), 100), parse_path("M10 10H40M50 10V40"), 0.05)

    def test_an_overcut_goes_on_along_loops_only(self) -> None:
        for options, more in ((["--overcut", 90], 90 + 8), (["--overcut", 3, "--passes", 2], 3 + 3 + 338)):
            strokes = self.gcode(PLATE + '<path d="M30 30h10M50 50h2v2h-2z"/>', *options)
            self.assertAlmostEqual(total_length(strokes), 338 + more)

    def test_a_profile_has_both_and_options_override_them(self) -> None:
        self.write("knife.ini", "[device]\nversion=2\nlanguage=gcode\nfeed=600\ntool_up=M5\ntool_down=M3\nknife=0.5mm\novercut=2mm\n")
        self.assertAlmostEqual(total_length(drag(self.gcode(PLATE, "--device", "knife.ini"), 0.5)), 322, delta=0.3)
        self.assertEqual(total_length(self.gcode(PLATE, "--device", "knife.ini", "--knife", 0, "--overcut", 0)), 320)


READ_DXF = """
import ezdxf.recover, json, sys
document, audit = ezdxf.recover.readfile(sys.argv[1])
def described(e):
    if e.dxftype() == "POINT":
        return [e.dxf.layer, False, [[*e.dxf.location.vec2]]]
    if e.dxftype() == "CIRCLE":
        return [e.dxf.layer, "circle", [[*e.dxf.center.vec2, e.dxf.radius]]]
    parts = [[*p.dxf.center.vec2, p.dxf.radius] if p.dxftype() == "ARC" else [*p.dxf.start.vec2, *p.dxf.end.vec2] for p in e.virtual_entities()]
    return [e.dxf.layer, e.is_closed, parts]
print(json.dumps({"faults": len(audit.errors) + len(audit.fixes), "units": document.header["$INSUNITS"],
    "layers": {layer.dxf.name: layer.color for layer in document.layers}, "entities": [described(e) for e in document.modelspace()]}))
"""


class Dxf(PlotCase):
    def read(self, *words: object) -> dict[str, Any]:
        """An entity is its layer, whether it is closed, and its parts: a point, an arc's centre and radius, or a line."""
        pythons = [p for p in (sys.executable, "/usr/bin/python3") if shutil.which(p)]
        python = next((p for p in pythons if subprocess.run([p, "-c", "import importlib.util as u; exit(not u.find_spec('ezdxf'))"]).returncode == 0), None)
        if not python:
            self.skipTest("ezdxf is not installed")
        self.said = self.batten(*words, "-o", "out.dxf").stderr
        found: dict[str, Any] = json.loads(self.run_program(python, "-c", READ_DXF, "out.dxf").stdout)
        self.assertEqual((found["faults"], found["units"]), (0, 4))
        return found

    def test_a_feed_or_power_is_a_warning(self) -> None:
        self.assertIn("DXF holds no feed or power", self.batten("plot", self.source(PLATE), "--power", 9, "-o", "out.dxf").stderr)

    def test_a_plot_has_arcs_closed_loops_and_a_layer_a_pen(self) -> None:
        body = '<circle cx="30" cy="20" r="10" stroke="red"/><path d="M10 60H50V70" stroke="green"/><path d="M5 5h0" stroke-linecap="round"/>'
        found = self.read("plot", self.source(body), "--kerf", "red=1", "--no-sort")
        ring, hook, dot = found["entities"]
        self.assertEqual([found["layers"][entity[0]] for entity in (ring, hook, dot)], [1, 94, 7])
        self.assertEqual((hook, dot), (["008000", False, [[10, 40, 50, 40], [50, 40, 50, 30]]], ["000000", False, [[5, 95]]]))
        self.assertEqual(ring[1], "circle")
        for arc in ring[2]:
            self.assert_close(arc, [30, 80, 10.5], 0.02)

    def test_only_a_whole_circle_is_a_circle(self) -> None:
        body = circle(20) + '<ellipse cx="50" cy="50" rx="30" ry="29.9"/><path d="M90 50A40 40 0 1 1 50 10"/><rect x="1" y="1" width="9" height="9" rx="4"/>'
        self.assertEqual([entity[1] for entity in self.read("convert", self.source(body))["entities"]], ["circle", True, False, True])

    def test_a_conversion_keeps_the_order_and_tames_names(self) -> None:
        names = ("Cut: outer", "cut/outer", "0&#10;EOF", "日本")
        body = "".join(f'<g inkscape:groupmode="layer" inkscape:label="{name}"><path d="M90 {y}h-9M9 {y}h9"/></g>' for y, name in enumerate(names))
        found = self.read("convert", self.source(svg('<rect width="100" height="100" fill="red" stroke="none"/>' + body)), "--strict")
        self.assertEqual([e[0] for e in found["entities"][::2]], ["ff0000", "Cut_outer", "cut_outer$3", "0_EOF", "日本"])
        self.assertEqual([e[2] for e in found["entities"][1:3]], [[[90, 100, 81, 100]], [[9, 100, 18, 100]]])

    def test_a_conversion_keeps_the_colours_of_a_layer_apart(self) -> None:
        colours = ("red", "darkred", "brown", "blue", "#fe0000")
        body = layer("Parts", "".join(f'<path d="M9 {y}h9" stroke="{colour}"/>' for y, colour in enumerate(colours)))
        found = self.read("convert", self.source(body))
        self.assertEqual([found["layers"][entity[0]] for entity in found["entities"]], [1, 14, 22, 5, 1])
        self.assertEqual([entity[0] for entity in found["entities"][:2]], ["Parts", "Parts$2"])
        self.assertRegex(self.said, r'note: each colour of the layer "Parts"')
        self.assertRegex(self.said, "warning: .*#ff0000 and #fe0000 become the same")

    def test_no_segment_is_without_length(self) -> None:
        body = '<path d="M9 9L9 9H20h.000001V20L9 9L9 9Z"/><path d="M30 9h0h9h0"/><path d="M50 9h.000001"/>'
        self.assertEqual([len(entity[2]) for entity in self.read("convert", self.source(body))["entities"]], [3, 1, 1])

    def test_a_table_keeps_its_coordinates(self) -> None:
        self.write("in.csv", "x,y\n100,200\n150,-20\n")
        self.assert_close(self.read("convert", "in.csv", "--y-up")["entities"][0][2][0], [100, 200, 150, -20])

    def test_it_is_not_read(self) -> None:
        self.batten("convert", SAMPLES / "logo.svg", "-o", "out.dxf")
        self.assertIn("DXF", self.batten("info", "out.dxf", status=1).stderr)


main()
