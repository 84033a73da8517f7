"""Text on a plotter: left out, as outlines, or in single lines."""
from __future__ import annotations

import shutil

from box_font import TextCase
from harness import main
from machine import bounds, total_length

# H is an upright line 14 units high in the middle of 10, and x a level one across all of 20.
SVG_FONT = """<svg xmlns="http://www.w3.org/2000/svg"><defs><font horiz-adv-x="10"><font-face units-per-em="20"/>
<glyph unicode="Hx" d="M0 0h9v9"/><glyph unicode="H" d="M5 0V14"/><glyph unicode="H" d="M0 0h9v9"/>
<glyph unicode="x" horiz-adv-x="20"><path d="M0 7H20"/></glyph><glyph unicode="&#xC1;" d="M5 0V28"/></font></defs></svg>"""


def hershey_font() -> str:
    """The same two letters, with lines wrapped as in the first distribution."""
    letters = {"H": "    8  3MWRMR\n[", "x": "   24  6H\\HTRT R\nRT\\T"}
    return "".join(letters.get(chr(code), "12345  1JZ") + "\n" for code in range(32, 128))


def text(content: str, attributes: str = "") -> str:
    return f'<text x="10" y="20" {attributes}>{content}</text>'


class PlotText(TextCase):
    def test_text_is_left_out_unless_it_is_asked_for(self) -> None:
        line = '<path d="M1 1H9" stroke="red"/>'
        self.assertEqual(len(self.plot(line + text("Hx", 'font-family="Absent"'), "--preview", "out.png")), 1)
        self.assertIn("1 text element left out; plot text with --text outline|stroke", self.said)
        self.assertNotIn("Absent", self.said)

    def test_outlines_are_plotted_clipped_and_hatched(self) -> None:
        strokes = self.plot(text("Hx"), "--text", "outline", "--strict")
        self.assert_close(bounds(strokes) + [total_length(strokes)], [11, 13, 21, 20, 22 + 18])
        hatched = self.plot(text("H"), "--text", "outline", "--hatch", 0.1)
        self.assertAlmostEqual(total_length(hatched), 4 * 7 / 0.1 + 22, delta=25)
        cut = f'<clipPath id="c">{text("H")}</clipPath><path d="M0 15H50" stroke="red" clip-path="url(#c)"/>'
        for mode in ("outline", "stroke"):
            self.assert_close(bounds(self.plot(cut, "--text", mode, "--strict")), [11, 15, 15, 15], 0.01)

    def test_single_lines_have_the_height_of_capitals_and_the_width_of_words(self) -> None:
        hershey = hershey_font()
        for name, font in (
            ("a.svg", SVG_FONT.encode()),
            ("b.svg", SVG_FONT.encode("utf-16")),
            ("a.jhf", hershey.encode()),
            ("b.jhf", b"\xef\xbb\xbf" + hershey.replace("\n", "\r\n\r\n").encode() + b"\x1a"),
            ("c.jhf", hershey.replace("\n", "\r").rstrip().encode("utf-16")),
        ):
            self.write(name, font)
            # The word is 12 mm wide, of which H has a third. The second starts at 25.
            strokes = self.plot(text("Hx H"), "--text", "stroke", "--font", name, "--no-sort", "--strict")
            sides = [side for stroke in strokes for side in bounds([stroke])]
            self.assert_close(sides, [12, 13, 12, 20, 14, 16.5, 22, 16.5, 28, 13, 28, 20])

    def test_single_lines_follow_the_layout_and_take_the_fill_as_their_pen(self) -> None:
        self.write("a.svg", SVG_FONT)
        body = '<text fill="#00ff00" stroke="red" text-decoration="underline"><textPath path="M50 10V90">H</textPath></text>'
        under, letter = self.plot(body, "--text", "stroke", "--font", "a.svg", "--no-sort", "--hatch", 0.1)
        self.assert_close(bounds([under]) + bounds([letter]), [48.5, 10, 48.5, 16, 50, 13, 57, 13])
        self.assertIn('stroke="#00ff00"', self.text("out.svg"))
        self.assert_close(bounds(self.plot(text("A\u0301"), "--text", "stroke", "--font", "a.svg")), [13, 6, 13, 20])

    def test_white_letters_take_their_stroke_as_their_pen(self) -> None:
        self.assertTrue(self.plot('<text x="9" y="20" fill="white" stroke="red">H</text>', "--text", "stroke", "--hide"))
        self.assertIn('stroke="#ff0000"', self.text("out.svg"))

    def test_the_footer_of_draw_io_for_other_viewers_is_not_drawn(self) -> None:
        footer = f'<switch><g requiredFeatures="http://www.w3.org/TR/SVG11/feature#Extensibility"/>{text("H")}</switch>'
        self.assertEqual(len(self.plot('<path d="M1 1H9" stroke="red"/>' + footer, "--text", "outline")), 1)

    def test_the_installed_hershey_font_is_the_default(self) -> None:
        left, top, right, bottom = bounds(self.plot(text("HHH"), "--text", "stroke", "--strict"))
        self.assert_close([top, bottom, (left + right) / 2], [13, 20, 19])
        self.assertTrue(10 < left < 11.5)

    def test_what_the_single_line_font_lacks_is_traced_from_the_real_one(self) -> None:
        strokes = self.plot(text("жж", 'font-family="Other"'), "--text", "stroke", "--strict")
        self.assertEqual(len(strokes), 2)
        self.assert_close(bounds(strokes), [12, 16.7, 18, 19], 0.2)
        self.plot(text("H\u00e9"), "--text", "stroke")
        self.assertIn("no installed font has are left out: é (U+00E9)\n", self.said)

    def test_contours_that_overlap_are_united(self) -> None:
        strokes = self.plot(text("+", 'font-family="Other"'), "--text", "outline", "--strict")
        self.assertEqual(len(strokes), 1)
        self.assert_close(bounds(strokes), [11, 16, 15, 20])
        self.assertIn(" 16 mm pen down", self.said)

    def test_single_lines_need_no_other_font(self) -> None:
        shutil.rmtree(self.folder / "fonts")
        self.assert_close(bounds(self.plot(text("H"), "--text", "stroke"))[1::2], [13, 20])
        self.assertIn("the widths of words are guessed", self.said)

    def test_a_bad_font_is_refused_with_its_name(self) -> None:
        for content, cause in (
            ("", "bad.font: the font has no glyphs"),
            ("12345  1JZ\n12345  9MWRF", "bad.font:2: this is no glyph of a Hershey font"),
            ("<svg/>", "no <font> element"),
            ("<svg><font>", "not well-formed"),
            (SVG_FONT.replace("V14", "V14?"), "bad.font:2: a glyph's path data breaks off at '?'"),
            (SVG_FONT.replace('"20"/>', '"0"/>'), "units-per-em"),
            (SVG_FONT.replace("H20", "H1e9"), "U+0078 is over 1000 times"),
            ("<svg><font>" + '<glyph unicode="a"/>' * 65537 + "</font></svg>", "limit of 65536 glyphs"),
            ((self.folder / "fonts/bold.ttf").read_bytes(), "--text outline"),
        ):
            self.write("bad.font", content)
            self.assertIn(cause, self.refusal(text("H"), "--text", "stroke", "--font", "bad.font"))
        self.assertIn("absent.svg: cannot open", self.refusal(text("H"), "--text", "stroke", "--font", "absent.svg"))
        self.assertIn("no Hershey font 'absent'", self.refusal(text("H"), "--text", "stroke", "--font", "absent"))
        self.assertIn("--font goes with", self.refusal(text("H"), "--text", "outline", "--font", "scripts", status=2))


main()
