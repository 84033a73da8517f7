"""outline gives the edge of what is painted, grown, shrunk or welded."""
from __future__ import annotations

import math
import random

from harness import Case, main, svg
from likeness import mean_change
from oracle import Subpath, parse_path, strays, subpaths_of

PAGE = 'width="100mm" height="100mm" viewBox="0 0 100 100"'
TOLERANCE = 0.02
PAINTS = [("none", "red"), ("red", "none"), ("red", "red"), ("blue", "lime"), ("blue", "red")]


def area(subs: list[Subpath]) -> float:
    rings = [sub.points(1e-4) for sub in subs]
    return abs(sum((a.conjugate() * b).imag for ring in rings for a, b in zip(ring, ring[1:]))) / 2


def circle(centre: complex, radius: float) -> list[Subpath]:
    return parse_path("M" + " ".join(f"{centre.real + radius * math.cos(i * math.pi / 300)} {centre.imag + radius * math.sin(i * math.pi / 300)}" for i in range(600)) + "Z")


class Outline(Case):
    def edges(self, body: str, *options: object) -> list[Subpath]:
        self.write("in.svg", svg(body, PAGE))
        self.said = self.batten("outline", "in.svg", "-t", TOLERANCE, "-o", "out.svg", *options).stderr
        self.batten("convert", "out.svg", "--plain", "-o", "plain.svg")
        return subpaths_of(self.folder / "plain.svg")

    def assert_alike(self) -> None:
        self.assertLess(mean_change(self, 100), 0.001)

    def test_a_stroked_circle_is_two_circles_of_few_curves(self) -> None:
        found = self.edges('<circle cx="50" cy="50" r="20" fill="none" stroke="red" stroke-width="6"/>')
        self.assertEqual(strays(found, circle(50 + 50j, 23) + circle(50 + 50j, 17), TOLERANCE), [])
        self.assertLessEqual(sum(len(sub.segments) for sub in found), 12)

    def test_dashes_and_caps(self) -> None:
        found = self.edges('<line x1="10" y1="50" x2="80" y2="50" stroke="black" stroke-width="2" stroke-dasharray="10 20" stroke-linecap="square"/>')
        self.assertEqual(strays(found, parse_path("".join(f"M{x} 49L{x + 12} 49L{x + 12} 51L{x} 51Z" for x in (9, 39, 69))), 1e-4), [])

    def test_a_star_has_one_edge_or_five_by_its_rule(self) -> None:
        star = "M50 10L74 82L12 37L88 37L26 82Z"
        self.assertEqual([len(sub.segments) for sub in self.edges(f'<path d="{star}"/>')], [10])
        self.assertEqual([len(sub.segments) for sub in self.edges(f'<path fill-rule="evenodd" d="{star}"/>')], [3] * 5)

    def test_the_offset_is_measured_on_the_page(self) -> None:
        plate = '<path transform="matrix(2 0 0 -.5 0 100)" d="M10 40H40V160H10ZM20 80V120H30V80Z"/>'
        self.assertAlmostEqual(area(self.edges(plate, "--offset", 2)), 3600 + 2 * 240 + 4 * math.pi - 16**2, delta=0.3)
        self.assertAlmostEqual(area(self.edges(plate, "--offset=-2")), 56**2 - 400 - 2 * 80 - 4 * math.pi, delta=0.3)
        found = self.edges(plate, "--offset", 2, "--corners", "miter")
        self.assertEqual(strays(found, parse_path("M18 18L82 18L82 82L18 82ZM42 42L58 42L58 58L42 58Z"), 1e-4), [])

    def test_a_far_offset_of_small_shapes_holds_the_tolerance(self) -> None:
        dots = '<circle cx="49.5" cy="50" r=".5"/><circle cx="50.5" cy="50" r=".5"/>'
        found = self.edges(dots, "--weld", "--offset", 40)
        turns = [complex(math.cos(i * math.pi / 300), math.sin(i * math.pi / 300)) for i in range(600)]
        rim = [50 + 50j + math.copysign(0.5, turn.real) + 40.5 * turn for turn in turns]
        self.assertEqual(strays(found, parse_path("M" + " ".join(f"{p.real} {p.imag}" for p in rim) + "Z"), TOLERANCE), [])

    def test_a_needle_whose_sides_are_parallel_to_rounding_shrinks(self) -> None:
        self.write("in.svg", svg('<path d="M0 0H8L0 9e8Z"/>', PAGE))
        self.batten("outline", "in.svg", "--offset=-1", "-t", 100, "--strict", "-o", "out.svg")
        (left,) = subpaths_of(self.folder / "out.svg")
        self.assertAlmostEqual(max(part[3].imag for part in left.segments) / 9e8, 6 / 8, delta=0.01)

    def test_a_shape_that_shrinks_to_nothing_is_a_warning(self) -> None:
        self.assertEqual(len(self.edges('<rect width="50" height="3"/><rect y="9" width="50" height="50"/>', "--offset=-2")), 1)
        self.assertIn("1 shape vanished", self.said)

    def test_welding_unites_each_colour_and_keeps_the_picture(self) -> None:
        body = (
            '<rect x="10" y="10" width="40" height="40"/><circle cx="50" cy="50" r="15" fill="yellow"/>'
            '<rect x="45" y="10" width="40" height="20"/><path d="M85 20V80" stroke="black" stroke-width="4"/>'
        )
        self.assertEqual(len(self.edges(body)), 4)
        self.assertEqual(len(self.edges(body, "--weld")), 2)
        self.assert_alike()

    def test_welding_buries_nothing_that_lies_between(self) -> None:
        spot = '<circle cx="30" cy="30" r="8" {}/>'
        for between, options in (
            (spot.format('id="u" fill="white"') + '<use xlink:href="#u" x="40"/>', []),
            (spot.format('fill="red" fill-opacity=".5"'), []),
            (f'<g opacity=".5">{spot.format("fill=%r" % "red")}<rect width="5" height="5" fill="red"/></g>', []),
            ('<pattern id="p" width="4" height="4" patternUnits="userSpaceOnUse"><rect width="2" height="4" fill="red"/></pattern>' + spot.format('fill="url(#p)"'), []),
            ('<image x="20" y="20" width="9" height="9" href="photo.jpg"/>', []),
            ('<filter id="f" y="-3" height="4"><feOffset dy="-20"/></filter><rect x="20" y="51" width="8" height="8" fill="red" filter="url(#f)"/>', []),
            (spot.format('fill="white"'), ["--id", "a", "--id", "b", "--id", "d"]),
        ):
            with self.subTest(between):
                plates = '<rect id="a" x="10" y="10" width="80" height="30"/><rect id="b" x="10" y="20" width="80" height="30"/>'
                self.edges(plates + between + '<rect id="d" x="10" y="60" width="80" height="10"/>', "--weld", "--strict", *options)
                self.assert_alike()
                self.assertIn("2 shapes not welded to those above", self.said)
                self.assertIn('id="a" d=""', self.text("out.svg"))

    def test_welding_passes_a_clipped_shape_exactly(self) -> None:
        between = '<clipPath id="c"><circle cx="30" cy="30" r="8"/></clipPath><rect width="60" height="40" fill="red" clip-path="url(#c)"/>'
        self.edges(f'<rect id="a" x="10" y="10" width="80" height="30"/>{between}<rect x="10" y="38" width="80" height="10"/>', "--weld", "--strict")
        self.assert_alike()
        self.assertIn('id="a" d=""', self.text("out.svg"))

    def test_welding_passes_what_it_does_not_touch(self) -> None:
        ring = '<circle cx="50" cy="50" r="30" fill="none" stroke="black" stroke-width="4"/>'
        found = self.edges(ring + '<circle cx="50" cy="50" r="9" fill="red" opacity=".5"/><rect y="48" width="22" height="4"/>', "--weld")
        self.assertEqual((len(found), "note" in self.said), (3, False))

    def test_markers_stay_where_they_were(self) -> None:
        head = '<marker id="m" orient="auto" overflow="visible"><path d="M0 -2L4 0L0 2Z" fill="context-stroke"/></marker>'
        arrow = '<path d="M20 50L50 20L80 50" stroke="black" stroke-width="2" {}/>'
        for more in ('fill="none" marker-end="url(#m)"', 'fill="blue" style="marker:url(#m)"', 'marker-start="url(#m)"'):
            self.edges(head + arrow.format(more), "--strict")
            self.assertNotIn('d="M20 50L50 20L80 50"', self.text("out.svg"))
            self.assert_alike()
        self.edges(head + arrow.format('marker-end="url(#m)" opacity=".5"'))
        self.assertEqual(self.text("out.svg"), self.text("in.svg"))
        self.assertIn("would upset their markers", self.said)

    def test_hidden_shapes_are_not_welded(self) -> None:
        self.edges('<g display="none"><rect width="9" height="9"/><rect width="5" height="5" fill="red"/><rect y="20" width="9" height="9"/></g>', "--weld")
        self.assertEqual(self.text("out.svg").count('d="M'), 3)

    def test_a_non_scaling_stroke_is_even(self) -> None:
        for transform, data in (("scale(10 1)", "M1 10H9V90"), ("scale(-10 1)", "M-1 10H-9V90")):
            found = self.edges(f'<path d="{data}" transform="{transform}" fill="none" stroke="red" stroke-width="4mm" vector-effect="non-scaling-stroke"/>')
            self.assertEqual(strays(found, parse_path("M10 8L92 8L92 90L88 90L88 12L10 12Z"), 1e-3), [])

    def test_a_clip_on_the_bounding_box_stays_where_it_is(self) -> None:
        clip = '<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".8" height="1"/></clipPath>'
        for color in ("black", "red"):
            self.edges(clip + f'<rect x="30" y="30" width="40" height="40" stroke="{color}" stroke-width="9" clip-path="url(#c)"/>')
            self.assertIn("1 shape left unchanged", self.said)
            self.assert_alike()

    def test_a_gradient_on_the_bounding_box_gets_a_note(self) -> None:
        for units, count in (("objectBoundingBox", 1), ("userSpaceOnUse", 0)):
            gradient = f'<linearGradient id="g" gradientUnits="{units}"><stop/><stop offset="1" stop-color="red"/></linearGradient>'
            self.edges(gradient + '<circle cx="50" cy="50" r="20" fill="none" stroke="url(#g)" stroke-width="4"/>')
            self.assertEqual(self.said.count("stretches with the outline"), count)

    def test_style_sheets_leave_the_new_paths_alike(self) -> None:
        gradient = '<linearGradient id="g" gradientUnits="userSpaceOnUse"><stop/><stop offset="1" stop-color="red"/></linearGradient>'
        for rule in ("path { fill-opacity: .3 }", ".unused { fill: red !important }", "g > path { visibility: hidden }"):
            self.edges(f'<style>{rule}</style>{gradient}<rect x="9" y="9" width="50" height="50" fill="blue" stroke="url(#g)" stroke-width="9"/>')
            self.assert_alike()

    def test_a_stroke_of_no_width_changes_nothing(self) -> None:
        self.assertAlmostEqual(area(self.edges('<rect x="9" y="9" width="20" height="10" stroke="red" stroke-width="0"/>')), 200)
        self.assert_alike()

    def test_growing_past_the_page_is_a_warning(self) -> None:
        for offset, count in ((4, 0), (6, 1)):
            self.edges('<circle cx="50" cy="50" r="45"/><rect x="-5" width="9" height="9"/>', "--offset", offset)
            self.assertEqual(self.said.count("1 shape grew past the page"), count)

    def test_welding_comes_before_shrinking(self) -> None:
        found = self.edges('<rect x="10" y="10" width="20" height="20"/><rect x="30" y="10" width="20" height="20"/>', "--weld", "--offset=-1")
        self.assertEqual(strays(found, parse_path("M11 11L49 11L49 29L11 29Z"), 1e-4), [])

    def test_random_shapes_look_the_same(self) -> None:
        rng = random.Random(1)
        place = lambda: f"{rng.uniform(10, 90):.2f} {rng.uniform(10, 90):.2f}"
        for trial in range(6):
            body = "".join(
                f'<path d="M{place()}C{place()} {place()} {place()}L{place()}{rng.choice(["", "Z"])}" '
                + 'fill="{}" stroke="{}" '.format(*rng.choice(PAINTS))
                + f'fill-rule="{rng.choice(["evenodd", "nonzero"])}" stroke-width="{rng.uniform(1, 4):.1f}" '
                f'stroke-linecap="{rng.choice(["butt", "round", "square"])}" stroke-linejoin="{rng.choice(["miter", "round", "bevel"])}" '
                + rng.choice(["", "", 'stroke-dasharray="9 6"', 'paint-order="stroke"', 'transform="skewX(10)"', 'opacity=".8"'])
                + "/>"
                for _ in range(5)
            )
            with self.subTest(trial=trial):
                self.assertEqual([sub for sub in self.edges(body, "--strict", *["--weld"][: trial % 2]) if not sub.closed], [])
                self.assertNotIn("stroke=", self.text("plain.svg"))
                self.assert_alike()


main()
