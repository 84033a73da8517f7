"""centerline finds the pen's path again, and puts it in the user's document."""
from __future__ import annotations

import math
import re
import xml.etree.ElementTree as ET

from drawn_ink import bands, capsules, loops, ribbon, sampled, xy
from harness import Case, main, svg
from likeness import draw, mean_change, unlike_pixels
from oracle import Picture, Subpath, parse_path, strays, subpaths_of

PAGE = 'width="100mm" height="100mm" viewBox="0 0 100 100"'
BAR = "M10 9L90 9L90 11L10 11Z"


def pressure(index: int) -> float:
    return 0.6 + 0.15 * math.sin(index / 15)


class Ink(Case):
    def centred(self, body: str, *options: object) -> list[Subpath]:
        self.write("in.svg", svg(body, PAGE))
        self.said = self.batten("centerline", "in.svg", "-o", "out.svg", *options).stderr
        return subpaths_of(self.folder / "out.svg")

    def merged(self, data: str, width: float, more: str = 'stroke-linecap="round" stroke-linejoin="round"') -> list[Subpath]:
        """The centre lines of strokes that have become one region, as in a scan or an icon."""
        self.write("lines.svg", svg(f'<path d="{data}" stroke-width="{width}" {more}/>'))
        self.batten("outline", "lines.svg", "-t", 0.005, "-o", "in.svg")
        self.batten("centerline", "in.svg", "--max-width", 3 * width, "-o", "out.svg")
        return subpaths_of(self.folder / "out.svg")


class Finding(Ink):
    def test_one_pen_stroke_is_one_subpath_however_it_was_saved(self) -> None:
        line = sampled(loops, 1)
        line = line[: len(line) - 1 + len(line) % 2]
        for saved in (ribbon, capsules, bands):
            with self.subTest(saved.__name__):
                found = self.centred(f'<path d="{saved(line, pressure)}"/>')
                self.assertEqual(len(found), 1)
                self.assertLess(len(found[0].segments), 25)
                self.assertEqual(strays(found, parse_path(f"M{xy(*line)}"), 0.25), [])
                self.assertLess(abs(found[0].start - line[0]), 0.6)
                self.assertAlmostEqual(float(re.findall(r"stroke-width:([\d.]+)", self.text("out.svg"))[0]), 1.2, delta=0.1)

    def test_a_pen_that_goes_back_over_its_ink_is_followed(self) -> None:
        line = [complex(10 + x, 50) for x in range(40)] + [complex(49 - x, 50.5) for x in range(20)] + [complex(29, 51 + y) for y in range(30)]
        found = self.centred(f'<path d="{capsules(line, lambda _: 1)}"/>')
        self.assertEqual(len(found), 1)
        self.assertEqual(strays(found, parse_path(f"M{xy(*line)}"), 0.5), [])

    def test_strokes_go_straight_through_crossings(self) -> None:
        for degrees in (90, 60, 35, 20, 12):
            with self.subTest(degrees=degrees):
                x, y = 40 * math.cos(math.radians(degrees)), 40 * math.sin(math.radians(degrees))
                data = f"M10 50L90 50M{50 - x} {50 - y}L{50 + x} {50 + y}"
                found = sorted(self.merged(data, 2), key=lambda sub: abs(sub.start.imag - 50))
                self.assertEqual(len(found), 2)
                for got, wanted in zip(found, parse_path(data)):
                    self.assertEqual(strays([got], [wanted], 0.25), [])

    def test_a_stem_runs_up_to_the_line_that_it_meets(self) -> None:
        data = "M10 20L90 20M50 20L50 80"
        found = self.merged(data, 4)
        self.assertEqual([len(sub.segments) for sub in found], [1, 1])
        self.assertEqual(strays(found, parse_path(data), 0.25), [])

    def test_corners_are_sharp_again(self) -> None:
        for join in ("round", "miter"):
            for data in ("M10 10L60 10L60 60L20 90", "M20 20L80 20L80 70L20 70Z", "M10 40L80 50L10 68", "M20 80L50 20L80 80Z"):
                with self.subTest(join=join, data=data):
                    wanted = parse_path(data)
                    found = self.merged(data, 4, f'stroke-linecap="round" stroke-linejoin="{join}" stroke-miterlimit="20"')
                    self.assertEqual([sub.closed for sub in found], [wanted[0].closed])
                    self.assertEqual(strays(found, wanted, 0.45), [])
                    self.assertLessEqual(len(found[0].segments), len(wanted[0].segments) + 1)

    def test_square_ends_make_no_spurs_and_a_dot_stays_a_dot(self) -> None:
        bar, dot = self.centred(f'<path d="{BAR}"/><circle cx="50" cy="50" r="1.5"/>')
        self.assertEqual(strays([bar], parse_path("M11 10L89 10"), 0.1), [])
        self.assertEqual(strays([dot], parse_path("M50 50L50 50"), 0.1), [])

    def test_both_fill_rules(self) -> None:
        rings = "M10 10L90 10L90 90L10 90Z M12 12L88 12L88 88L12 88Z"
        found = self.centred(f'<path fill-rule="evenodd" d="{rings}"/>')
        self.assertEqual(strays(found, parse_path("M11 11L89 11L89 89L11 89Z"), 0.2), [])
        self.batten("centerline", self.write("solid.svg", svg(f'<path d="{rings}"/>', PAGE)), "-o", "out.svg")
        self.assertEqual(self.text("out.svg"), self.text("solid.svg"))


class Widths(Ink):
    PLATE = '<rect x="10" y="40" width="50" height="30"/>'

    def test_wide_shapes_stay_and_are_counted(self) -> None:
        self.centred(f'<path d="{BAR}"/>{self.PLATE}')
        self.assertIn(self.PLATE, self.text("out.svg"))
        self.assertRegex(self.said, r"1 shape -> 1 stroke .* 1 shape wider than 5 mm")
        self.centred(f'<path d="{BAR}"/>{self.PLATE}', "--max-width", 1)
        self.assertEqual(self.text("out.svg"), self.text("in.svg"))

    def test_no_ink_is_lost_or_added_beside_a_line(self) -> None:
        self.need("rsvg-convert")
        for attributes in (
            'd="M10 49h60v2h-60z M65 50a10 10 0 0 1 20 0a10 10 0 0 1 -20 0z"',
            'd="M10 10h2v30h30v30h-30v-30h-2z"',
            'd="M10 10h2v30h40v40h-40v-40h-2z M20 50h2v20h-2z" fill-rule="evenodd"',
            'd="M10 20L90 60 M10 80h75v2h-75z" stroke="black"',
            'd="M10 80h75v2h-75z" stroke="black" stroke-width="3" stroke-dasharray="5"',
        ):
            with self.subTest(attributes):
                self.write("in.svg", svg(f"<path {attributes}/>", PAGE))
                self.batten("centerline", "in.svg", "--max-width", 6, "--strict", "-o", "out.svg")
                self.assertEqual(unlike_pixels(draw(self, "in.svg"), draw(self, "out.svg"), 2), [])

    def test_a_star_or_an_arrowhead_is_no_dot(self) -> None:
        figures = '<polygon points="15,25 18,31 24,32 20,36 21,42 15,39 9,42 10,36 6,32 12,31"/><polygon points="36,45 40,37 44,45"/>'
        self.centred(f'<path d="{BAR}"/>{figures}<circle cx="60" cy="40" r="2.4"/>', "--max-width", 7)
        self.assertIn(figures, self.text("out.svg"))
        self.assertRegex(self.said, r"2 shapes -> 2 strokes .* 2 shapes wider than 7 mm")

    def test_ink_that_its_mask_would_cut_stays(self) -> None:
        mask = '<mask id="m"><rect width="100" height="100" fill="white"/></mask>'
        self.centred(f'{mask}<polygon points="10,10 90,10 90,26 86,26 86,14 10,14" mask="url(#m)"/>')
        self.assertEqual(self.text("out.svg"), self.text("in.svg"))
        self.assertRegex(self.said, r"(?s)warning: 1 shape left unchanged.*nothing changed")

    def test_a_run_that_changes_nothing_says_why(self) -> None:
        self.centred(self.PLATE)
        self.assertIn("--max-width", self.said)
        self.centred('<path d="M1 1L50 50" fill="none" stroke="red"/>')
        self.assertIn("no shape is filled", self.said)

    def test_wide_parts_of_a_shape_stay_filled_under_its_strokes(self) -> None:
        plate = "M10 60L40 60L40 90L10 90Z"
        kept, *strokes = self.centred(f'<path id="all" fill="teal" transform="translate(1)" d="{BAR}{plate}"/>')
        self.assertEqual(kept, parse_path(plate)[0])
        self.assertEqual(strays(strokes, parse_path("M11 10L89 10"), 0.1), [])
        group = ET.parse(self.folder / "out.svg").getroot()[0]
        self.assertEqual((group.tag[-2:], group.get("id"), group.get("transform"), len(group)), ("}g", "all", "translate(1)", 2))

    def test_a_blot_on_a_line_stays_filled(self) -> None:
        frame = "M5 5H95V95H5Z M7 7V93H93V7Z"
        self.centred(f'<path d="{frame} M88 50a6 6 0 0 1 12 0a6 6 0 0 1 -12 0Z"/>', "--max-width", 4)
        self.batten("preview", "out.svg", "--width", 100, "-o", "out.png")
        self.assertEqual(Picture(self.folder / "out.png").at(90, 50), (0, 0, 0, 255))


class Documents(Ink):
    def test_the_picture_stays_whatever_paints_it(self) -> None:
        self.need("rsvg-convert")
        data = ribbon(sampled(loops, 1), lambda _: 1.5)
        for body in (
            f'<g fill="red" stroke-dasharray="2 3" stroke-opacity="0.1" fill-opacity="0.9"><path d="{data}"/></g>',
            f'<style>path {{ fill: blue !important; stroke: none !important }}</style><path d="{data}"/>',
            f'<g color="blue"><path style="fill:currentColor" stroke="currentColor" d="{data}"/></g>',
            f'<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient><path fill="url(#g)" d="{data}"/>',
            f'<defs><path id="a" d="{data}"/></defs><use href="#a" y="-25"/><use href="#a" transform="matrix(.5 0 0 -1 0 120)"/>',
            f'<g transform="scale(.5)" vector-effect="non-scaling-stroke"><path vector-effect="non-scaling-stroke" d="{data}"/></g>',
        ):
            with self.subTest(body[:60]):
                self.assertLess(sum(len(sub.segments) for sub in self.centred(body, "--strict")), 30)
                self.assertLess(mean_change(self, 100), 0.002)

    def test_what_cannot_be_repainted_is_named(self) -> None:
        for body, cause in (
            (f'<defs><path id="a" d="{BAR}"/></defs><use href="#a" fill="red"/><use href="#a" y="9"/>', "clones are painted differently"),
            (f'<style>path {{ opacity: .5 }}</style><path d="{BAR}M10 60H40V90H10Z"/>', "would become two"),
        ):
            self.write("in.svg", svg(body, PAGE))
            self.assertIn(cause, self.batten("centerline", "in.svg", "-o", "out.svg").stderr)
            self.assertEqual(self.text("out.svg"), self.text("in.svg"))

    def test_pdf_input_and_a_selection(self) -> None:
        self.need("pdftocairo")
        other = '<rect id="b" x="10" y="30" width="80" height="2"/>'
        self.centred(f'<path id="a" d="{BAR}"/>{other}', "--id", "a")
        self.assertIn(other, self.text("out.svg"))
        self.batten("convert", "in.svg", "-o", "in.pdf")
        self.batten("centerline", "in.pdf", "-o", "out.svg")
        self.assertEqual(strays(subpaths_of(self.folder / "out.svg"), parse_path("M11 10L89 10M11 31L89 31"), 0.1), [])


main()
