"""An edit changes geometry, and neither the rest of the text nor the look."""
from __future__ import annotations

import re
import xml.etree.ElementTree as ET

from harness import Case, main, svg
from likeness import mean_change
from oracle import Picture, parse_path

CURVE = "M10 10Q50 10 50 50"
WAVE = "M10 50Q30 10 50 50T90 50"
ARROW = (
    '<marker id="m" orient="auto-start-reverse" overflow="visible">'
    '<path d="M0 -2L8 0L0 2Z" fill="blue" stroke="none"/></marker>'
)


class Edits(Case):
    def edit(self, text: str, command: str = "flatten", *options: object) -> str:
        self.said = self.batten(command, self.write("in.svg", text), "-o", "out.svg", *options).stderr
        return self.text("out.svg")

    def assert_same_look(self) -> None:
        """By batten's own renderer, and then by librsvg."""
        for name in ("in", "out"):
            self.batten("preview", f"{name}.svg", "--width", 200, "-o", f"{name}.png")
        self.assertLess(Picture(self.folder / "in.png").difference(Picture(self.folder / "out.png")), 1e-4)
        self.assertLess(mean_change(self, 200), 1e-4)

    def assert_flat(self, text: str) -> None:
        self.assertNotRegex(text, r"<(circle|ellipse)")
        for element in ET.fromstring(text).iter("{http://www.w3.org/2000/svg}path"):
            self.assertNotRegex(element.attrib["d"], "[QTC]")
        self.assertNotIn("warning", self.said)

    def test_only_the_geometry_changes(self) -> None:
        frame = svg(
            "<!-- <path d='M0 0Q1 1 2 0'/> --><?note a?><text>A &amp; B &#233;</text>\n"
            "<path\n\tid = 'a>b'  d = '{}'\n/><{} class=\"x\"{} ><title>t</title></{} >\n"
            '<rect width="5" height="5"/><path d="m1,1 2,2"/><style><![CDATA[ a > b {{}} ]]></style>'
        )
        result = self.edit(frame.format(CURVE, "circle", ' cx="50"\n cy="50" r="9"', "circle"))
        curve, circle = re.findall(r"""d ?= ?["'](M[\d. LZ]+)["']""", result)
        self.assertEqual(result, frame.format(curve, "path", f' d="{circle}"', "path"))
        (ring,) = parse_path(circle)
        self.assertTrue(ring.closed and ring.start == 59 + 50j and ring.segments[0][3].imag > 50)
        self.assertLess(max(abs(abs(p - (50 + 50j)) - 9) for p in ring.points(1)), 0.05)

    def test_an_element_drawn_twice_gets_the_tighter_tolerance(self) -> None:
        body = '<circle id="c" r="1"/><use href="#c" transform="translate(50 50) scale(40)"/>'
        (ring,) = parse_path(re.findall(r' d="([^"]*)"', self.edit(svg(body)))[0])
        self.assertLess(max(abs(abs(p) - 1) * 40 for p in ring.points(1)), 0.05)

    def test_hidden_layers_are_reached_and_resources_are_not(self) -> None:
        path = f'<path d="{CURVE}"/>'
        resources = "".join(f'<{name} id="{name}">{path}</{name}>' for name in ("clipPath", "mask", "marker", "pattern", "defs"))
        user = '<line x2="9" clip-path="url(#clipPath)" mask="url(#mask)" marker-end="url(#marker)" stroke="url(#pattern)"/>'
        result = self.edit(svg(f'{resources}{user}<g inkscape:groupmode="layer" style="display:none">{path}</g>'))
        self.assertIn(resources, result)
        self.assertEqual(result.count(CURVE), 5)

    def test_a_shape_that_becomes_a_path_keeps_what_css_gave_it(self) -> None:
        shapes = (
            '<circle cx="25" cy="25" r="20" stroke="lime"/><path d="M5 95H95"/>'
            '<g stroke-width="3"><ellipse cx="70" cy="70" rx="20" ry="9" style="stroke:navy"/></g>'
            '<rect x="55" y="5" width="40" height="30" rx="9" style=\'opacity:1;\'/>'
        )
        for sheet in [
            "circle{fill:red} g > ellipse{fill:blue;stroke-width:9} rect{stroke-width:8}",
            "path{fill:red;stroke:blue;stroke-width:8;opacity:0.3}",
            "path{stroke:red!important;display:none} circle{fill:blue!important}",
            "[r]{fill:red} [d]{stroke-width:9} :not(path){stroke-linejoin:round}",
        ]:
            with self.subTest(sheet=sheet):
                self.assert_flat(self.edit(svg(f"<style>{sheet}</style>{shapes}")))
                self.assert_same_look()
        result = self.edit(svg('<style>circle, path {fill:red}</style><circle r="9"/>'))
        self.assertNotIn("style=", result)

    def test_inkscape_is_not_left_to_rebuild_the_old_geometry(self) -> None:
        stale = ' s:type="spiral" s:nodetypes="cc" inkscape:original-d="M0 0" inkscape:path-effect="#e"'
        kept = ' xmlns:s="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd" s:insensitive="true" inkscape:label="x"'
        result = self.edit(svg(f'<path{kept}{stale} d="{CURVE}"/><path{kept}{stale} d="M0 0H9"/>'))
        self.assertEqual((result.count(f'{kept} d="M10 10 L'), result.count(stale)), (1, 1))
        self.assertRegex(self.batten("flatten", "in.svg").stderr, r"in.svg:2: warning: 1 Inkscape path effect made permanent")

    def test_markers_stay_as_they_were(self) -> None:
        for carriers, attributes in [
            (0, f'd="{CURVE}" style="marker:url(#m)" stroke-width="0.1"'),
            (1, f'd="{WAVE}" marker-mid="url(#m)" transform="rotate(9)" stroke-width="2"'),
            (2, 'd="M40 50c0 -3 9 -3 9 0" style="marker:url(#m)" stroke-width="4" stroke-linecap="round"'),
        ]:
            with self.subTest(attributes=attributes):
                self.assert_flat(self.edit(svg(f"{ARROW}<path {attributes}><title/></path>")))
                self.assertEqual(self.text("out.svg").count("<path"), 2 + carriers)
                self.assert_same_look()

    def test_a_carrier_finds_a_marker_whose_id_needs_quotes(self) -> None:
        marker = ARROW.replace('id="m"', 'id="é (1)"')
        self.edit(svg(f"""{marker}<path d="{WAVE}" marker-mid="url('#é (1)')"/>"""))
        self.assertEqual(self.batten("convert", "out.svg", "--plain").stdout.count('fill="#0000ff"'), 1)

    def test_markers_on_nodes_that_stay_need_no_carriers(self) -> None:
        result = self.edit(svg(f'{ARROW}<path d="M0 0C9 0 9 9 20 9C30 12 40 0 50 0" marker-mid="url(#m)"/>'), "join")
        self.assertEqual(result.count("<path"), 2)
        self.assertNotIn("C30 12", result)
        self.assertNotIn("style=", result)

    def test_what_cannot_be_edited_safely_is_left_and_named(self) -> None:
        path = f'<path id="a" d="{WAVE}"'
        for reason, text in [
            ("clip path", svg(f'{path}/><clipPath><use href="#a"/></clipPath>')),
            ("text", svg(f'{path}/><text><textPath href="#a">t</textPath></text>')),
            ("animated", svg(f'{path}><animate attributeName="d"/></path>')),
            ("markers", svg(f'{ARROW}{path} marker-mid="url(#m)"/><use href="#a"/>')),
            ("markers", svg(f'{ARROW}<circle r="9" marker-end="url(#m)"/>')),
            ("path effect", svg(f'<g inkscape:path-effect="#e">{path}/></g>')),
            ("style sheet", svg('<style>circle + rect{fill:red}</style><circle r="9"/>')),
            ("path data", svg(f"<style>path{{d:path('{CURVE}')}}</style><path/>")),
            ("size", svg('<circle id="a" r="1em"/><use href="#a" font-size="5"/>')),
            ("entity", f"<!DOCTYPE svg [<!ENTITY a '{path}/>'>]>" + svg("&a;")),
        ]:
            with self.subTest(reason=reason):
                self.assertEqual(self.edit(text), text)
                self.assertRegex(self.said, f"left unchanged because .*{reason}")

    def test_a_stroke_merged_into_another_keeps_its_id_and_draws_nothing(self) -> None:
        body = '<polyline id="a" points="10 10 20 10"/><polyline id="b" points="20.1 10 30 10"/>'
        first, second = ET.fromstring(self.edit(svg(body), "smooth", "--gap", 1, "-t", 0.5))
        self.assertEqual([(sub.start, sub.end) for sub in parse_path(first.attrib["d"])], [(10 + 10j, 30 + 10j)])
        self.assertEqual(second.attrib, {"id": "b", "d": ""})


main()
