"""Edits keep the picture, warnings name what is lost and nothing else, and selections find what users name."""
from __future__ import annotations

import json
import re
import unicodedata

from harness import ROOT, layer, main, svg
from likeness import draw, unlike_pixels
from machine import PlotCase, bounds, total_length
from oracle import subpaths_of

REPORTS = ROOT / "tests" / "reports" / "edits"
GRADIENT = '<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>'
SHAKY = "M10 50L20 50.2L30 49.9L40 50.1L50 49.8L60 50.1L70 49.9L80 50"
RESOURCES = (
    GRADIENT + '<mask id="m"><rect width="99" height="99" fill="white"/></mask><filter id="f"><feOffset/></filter>'
    '<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width="1" height="1"/></clipPath>'
    '<clipPath id="t"><text y="50">A</text></clipPath>'
)


def report(name: str) -> str:
    return (REPORTS / f"{name}.svg").read_text(encoding="utf-8")


class EditCase(PlotCase):
    def warnings(self, body: str, *words: object, output: str = "out.svg") -> str:
        self.said = self.batten(*words, self.source(body), "-o", output).stderr
        return "\n".join(re.findall(r"warning: (.*)", self.said))

    def assert_alike(self) -> None:
        self.assertEqual(unlike_pixels(draw(self, "in.svg"), draw(self, "out.svg"), 2), [])

    def strokes(self) -> int:
        return int(json.loads(self.batten("info", "out.svg", "--json").stdout)["subpaths"])


class Links(EditCase):
    def test_reported_pictures_stay(self) -> None:
        for name, command, reason in (
            ("link-under-mask", "smooth", "^$"),
            ("link-with-arrowhead", "smooth", "1 gap left open because .* markers"),
            ("link-across-a-fill", "join", "^$"),
        ):
            with self.subTest(name):
                self.assertRegex(self.warnings(report(name), command, "--gap", 0.1), reason)
                self.assert_alike()

    def test_a_stroke_is_written_where_none_of_it_changes_sides(self) -> None:
        self.warnings(report("link-across-a-fill"), "join", "--gap", 0.1)
        self.assertRegex(self.text("out.svg"), r'(?s)d="".*<rect.*d="M10 50 L50 50 L90 50"')
        across = report("link-across-a-fill").replace('x="55"', 'x="35"')
        self.assertIn("pass over or under", self.warnings(across, "join", "--gap", 0.1))
        self.assertEqual(self.text("out.svg"), across)

    def test_a_ring_is_cut_only_where_it_must_be(self) -> None:
        first, rest = '<path d="M10 10H90"/><path d="M90 10V90"/>', '<path d="M90 90H10"/><path d="M10 90V10"/>'
        said = self.warnings(f'{first}<path d="M50 0V99" stroke="red" stroke-width="9"/>{rest}', "join", "--gap", 0.1)
        self.assertIn("2 gaps left open", said)
        self.assertEqual(self.strokes(), 3)

    def test_the_movement_of_ends_is_reported(self) -> None:
        self.warnings(report("link-moves-ends"), "join", "--gap", 5)
        self.assertIn("1 gap closed, moved by up to 2 mm", self.said)
        table = "x,y,z\n0,0,0\n0,0,1\n\n0,0,1.4\n0,0,3\n"
        said = self.batten("join", "-", "--unit", "cm", "--gap", 5, "--format", "csv", "--continuity", "g1", input=table)
        self.assertIn("1 gap closed, moved by up to 2 mm", said.stderr)

    def test_round_caps_become_a_round_join(self) -> None:
        style = "<style>path { stroke-linejoin: miter !important; stroke-width: 12; stroke-linecap: round }</style>"
        for command in ("join", "smooth"):
            self.assertEqual(self.warnings(style + '<path d="M10 30L60 50"/><path d="M60 50L10 70"/>', command, "--gap", 1), "")
            self.assertEqual(self.strokes(), 1)
            self.assert_alike()
            mitred = style + '<path d="M30 10L10 30L60 50"/><path d="M60 50L10 70"/>'
            self.assertIn("round joins", self.warnings(mitred, command, "--gap", 1))
            self.assertEqual(self.strokes(), 2)

    def test_a_fill_neither_changes_nor_appears(self) -> None:
        self.assertEqual(self.warnings('<path fill="red" d="M10 10H90M90 10V90"/>', "join", "--gap", 1), "")
        self.assertEqual(self.strokes(), 1)
        self.assert_alike()
        self.assertIn("fill", self.warnings('<path fill="red" d="M10 10L50 20L90 10M90 10V90"/>', "join", "--gap", 1))


class Chords(EditCase):
    def test_a_thick_stroke_round_a_tight_curve_grows_no_spikes(self) -> None:
        self.warnings('<circle cx="50" cy="50" r="0.3" stroke-width="30"/><rect width="9" height="9"/>', "flatten", "-t", 0.1)
        self.assertEqual(self.text("out.svg").count("stroke-linejoin:round"), 1)
        for body in ('<circle r="30" stroke-width="3"/>', '<path stroke-width="30" d="M9 9H50V50a0.3 0.3 0 0 0 0.6 0"/>'):
            self.warnings(body, "flatten", "-t", 0.1)
            self.assertNotIn("linejoin", self.text("out.svg"))

    def test_thinning_a_polyline_does_not_swing_its_arrowhead(self) -> None:
        arrow = '<marker id="a" orient="auto" overflow="visible"><path d="M0 0H22" stroke="red"/></marker>'
        self.warnings(arrow + '<path d="M9 50L48 50.12L50 50" stroke-width="2" marker-end="url(#a)"/>', "flatten", "--method", "fewest", "-t", 1)
        self.assertIn('d="M9 50 L50 50"', self.text("out.svg"))
        self.assert_alike()


class Loops(EditCase):
    def test_a_marker_stays_when_the_start_moves(self) -> None:
        dot = '<marker id="m" overflow="visible"><circle r="4" fill="red" stroke="none"/></marker>'
        line, loop = "M30 50H70", "M50 20L65 20.2L80 20L80.2 50L80 80L50 80.2L20 80L20.2 50L20 20L35 20.2Z"
        for data, end, paths in ((loop, "start", 2), (loop, "end", 2), (line + loop, "start", 1), (line + loop, "end", 2), (loop + line, "end", 1)):
            for command in ("smooth", "fit"):
                self.warnings(f'{dot}<path d="{data}" marker-{end}="url(#m)"/>', command, "-t", 1)
                self.assert_alike()
                self.assertEqual(self.text("out.svg").count("<path"), paths)


class Boxes(EditCase):
    def test_a_gradient_underline_stays(self) -> None:
        self.warnings(report("gradient-underline"), "smooth", "-t", 0.5)
        self.assert_alike()

    def test_no_edit_flattens_a_box_that_is_in_use(self) -> None:
        for use in ('stroke="url(#g)"', 'mask="url(#m)"', 'filter="url(#f)"', 'clip-path="url(#c)"'):
            for edit in (["smooth"], ["fit"], ["flatten", "--method", "fewest"]):
                with self.subTest(use=use, edit=edit):
                    self.warnings(f'{RESOURCES}<g {use}><path stroke-width="3" d="{SHAKY}"/></g>', *edit, "-t", 0.5)
                    heights = [p.imag for p in subpaths_of(self.folder / "out.svg")[0].points(0.001)]
                    self.assertGreater(max(heights) - min(heights), 0.2)

    def test_welding_does_not_either(self) -> None:
        body = GRADIENT + '<path stroke="url(#g)" stroke-width="3" d="M10 50L48 50.2M48 49.8L90 50"/>'
        self.assertIn("thin bounding box", self.warnings(body, "join", "--gap", 1))

    def test_a_box_that_is_not_in_use_may_be_flattened(self) -> None:
        unboxed = GRADIENT.replace('id="g"', 'id="u" gradientUnits="userSpaceOnUse"') + '<linearGradient id="g" href="#u"/>'
        for body in (f'{unboxed}<path stroke="url(#g)" d="{SHAKY}"/>', f'{RESOURCES}<g filter="url(#f)"><path d="{SHAKY}"/><path d="M0 0L0 9"/></g>'):
            self.assertEqual(self.warnings(body, "flatten", "--method", "fewest", "-t", 0.5), "")
            self.assertEqual(len(subpaths_of(self.folder / "out.svg")[0].segments), 1)


class Losses(EditCase):
    def test_a_clone_outside_the_selection(self) -> None:
        self.assertIn("clone", self.warnings(report("clone-in-other-layer"), "flatten", "--layer", "B", "-t", 2))
        self.assertEqual(self.warnings(report("clone-in-other-layer"), "flatten", "-t", 2), "")

    def test_a_hidden_sublayer(self) -> None:
        self.assertEqual(self.warnings(report("hidden-sublayer"), "convert", "--plain"), "1 shape in hidden sublayers left out")
        self.assertEqual(self.warnings(report("hidden-sublayer"), "plot"), "")

    def test_clips_and_dashes_in_a_table(self) -> None:
        for command in ("convert", "sample", "flatten"):
            self.assertRegex(self.warnings(report("clip-and-dashes"), command, output="out.json"), "1 clipped .*\n1 dashed")
        self.assertEqual(self.warnings(report("clip-and-dashes"), "convert", "--plain"), "")

    def test_reported_text_is_no_loss(self) -> None:
        self.assert_close([total_length(self.plot(report("text-in-other-layer"), "--layer", "Cut", "--strict"))], [113.14], 0.01)
        self.assert_close([total_length(self.plot(report("unseen-text"), "--strict"))], [17.09], 0.01)

    def test_only_what_is_selected_and_visible(self) -> None:
        line = '<path d="M0 0L9 9" {}/>'
        lost = (
            '<text>A</text><image width="9" height="9"/><g filter="url(#f)"/>'
            + "".join(map(line.format, ['stroke="url(#g)"', 'mask="url(#m)"', 'style="mix-blend-mode:screen"', 'clip-path="url(#t)"']))
        )  # fmt: skip
        body = RESOURCES + layer("Cut", line.format("")) + layer("Notes", lost)
        said = self.warnings(body, "convert", "--layer", "Notes")
        self.assertRegex(said, "^1 image .*\n1 filter .*$")
        self.assertRegex(self.warnings(body, "plot", "--layer", "Notes"), "^2 text .*\n1 image .*\n1 filter .*\n1 mask .*\n1 blend .*\n1 gradient .*$")
        self.assertEqual(self.warnings(body, "convert", "--layer", "Cut"), "")
        for hiding in ('opacity="0"', 'display="none"', 'visibility="hidden"'):
            self.assertEqual(self.warnings(f"{RESOURCES}<g {hiding}>{lost}</g>", "convert", "--plain"), "")
            self.assertEqual(self.warnings(f"{RESOURCES}<g {hiding}>{lost}</g>" + line.format(""), "plot"), "")
        self.assertEqual(self.warnings('<text/><text> <tspan/> </text><text stroke="none">A</text>' + line.format(""), "plot"), "")
        masked = f'{RESOURCES}<g mask="url(#m)">' + line.format('id="a"') + "</g>"
        self.assertEqual(self.warnings(masked, "convert", "--id", "a"), "")
        self.assertEqual(self.warnings(masked, "plot", "--id", "a"), "1 mask ignored")


class Selections(EditCase):
    def test_groups_serve_as_layers(self) -> None:
        for name, length in (("Cut", 80), ("Score 1", 30), ("Score_1", 30)):
            self.assert_close([total_length(self.plot(report("groups-as-layers"), "--layer", name))], [length])
        self.assertIn("has 'Cut', 'Score 1'", self.refusal(report("groups-as-layers"), "--layer", "Etch"))
        body = '<g id="_x31__cut"><path d="M0 1h5"/><g data-name="B"><path d="M0 2h7"/></g></g><g id="B"><path d="M0 3h9"/></g>'
        self.assert_close([total_length(self.plot(body, "--layer", name)) for name in ("1 cut", "B")], [12, 9])

    def test_accents_may_be_composed_or_not(self) -> None:
        self.assertEqual(len(self.plot(report("combining-accent"), "--layer", "Grav\u00e9")), 1)
        names = ["Gravé", "Gravè", "Grave", "Việt", "Слой", "ᾄδω", "ガイド", "절단", "저단"]
        for saved, typed in (("NFC", "NFD"), ("NFD", "NFC")):
            body = "".join(layer(unicodedata.normalize(saved, name), f'<path d="M0 {i}h{i}"/>') for i, name in enumerate(names, 1))
            lengths = [total_length(self.plot(body, "--layer", unicodedata.normalize(typed, name))) for name in names]
            self.assert_close(lengths, list(range(1, len(names) + 1)))

    def test_an_inkscape_page(self) -> None:
        strokes = self.plot(report("two-pages"), "--page", 2, "--strict")
        self.assert_close([total_length(strokes), bounds(strokes)[0]], [30, 10])
        self.assert_close([total_length(self.plot(report("two-pages"), "--page", 1, "--strict"))], [50])
        self.assertIn("--page", self.warnings(report("two-pages"), "plot"))
        self.assertRegex(self.batten("info", "in.svg").stderr, "note: 1 shape on other pages.*--page")
        self.assertEqual(self.batten("info", "in.svg", "--page", 1).stderr, "")
        self.assertIn("has 2 pages", self.refusal(report("two-pages"), "--page", 3))
        self.assertIn("has 1 page", self.refusal(svg(""), "--page", 2))

    def test_pages_are_in_user_units_and_an_edit_keeps_the_others(self) -> None:
        pages = '<inkscape:page width="50" height="50"/><inkscape:page x="60" y="5" width="20" height="30"/>'
        text = svg(
            f'<s:namedview xmlns:s="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd">{pages}</s:namedview>'
            '<circle cx="9" cy="9" r="5"/><circle cx="70" cy="15" r="5"/><text x="5" y="5">A</text>',
            'width="100mm" height="100mm" viewBox="0 0 50 50" stroke="black"',
        )
        self.assert_close(bounds(self.plot(text, "--page", 2, "--strict")), [10, 10, 30, 30], 0.06)
        self.assertIn('width="40mm" height="60mm"', self.text("out.svg"))
        for options, kept in (([], []), (["--page", 1], ["70"]), (["--page", 2], ["9"])):
            self.assertEqual(self.warnings(text, "flatten", *options), "")
            self.assertEqual(re.findall(r'<circle cx="(\d+)', self.text("out.svg")), kept)


main()
