"""Generates TrueType fonts in which each glyph is a box, whose height tells its character."""
from __future__ import annotations

import os
import struct
from dataclasses import dataclass
from unittest import mock

from harness import svg
from machine import PlotCase
from oracle import subpaths_of

# In thousandths of an em. At the tests' font size of 10 mm, a box runs from 1 to 5 mm of a cell of 6.
LEFT, RIGHT, ADVANCE, SPACE = 100, 500, 600, 300
ASCENT, DESCENT, UNDERLINE, STRIKEOUT, THICKNESS, SUBSCRIPT, SUPERSCRIPT = 900, -300, -150, 250, 40, 120, 350
HEIGHTS = {"H": 700, "x": 500, "A": 610, "B": 620, "C": 630, "V": 640, "\u0301": 800, "א": 410, "ב": 420, "ж": 430, "字": 440}
KERNING = -200  # between A and V
PAGE = 'width="100mm" height="100mm" viewBox="0 0 100 100" font-family="Boxes" font-size="10"'


def box_font(family: str, characters: str, weight: int = 400, right: int = RIGHT) -> bytes:
    codes = sorted(characters + " ")
    glyphs, measures = [b""], [(ADVANCE, 0)]
    for code in codes:
        top = HEIGHTS.get(code, 0)
        corners = struct.pack(">5hHH4B8h", 1, LEFT, 0, right, top, 3, 0, 1, 1, 1, 1, LEFT, 0, right - LEFT, 0, 0, top, 0, -top)
        if code == "+":  # two boxes that cross, as in a variable font
            steps = (250, 0, 100, 0, -250, 0, 400, 0, 0, 400, 0, -400, 150, 100, 0, -100)
            corners, top = struct.pack(">5h3H8B16h", 2, LEFT, 0, 500, 400, 3, 7, 0, *[1] * 8, *steps), 400
        glyphs.append(corners if top else b"")
        measures.append(({" ": SPACE, "\u0301": 0}.get(code, ADVANCE), LEFT if top else 0))
    count, bold = len(glyphs), weight > 500
    names = {1: family, 2: "Bold" if bold else "Regular", 6: f"{family}-{weight}"}
    texts = [name.encode("utf-16-be") for name in names.values()]
    records = [struct.pack(">6H", 3, 1, 0x409, key, len(texts[i]), sum(map(len, texts[:i]))) for i, key in enumerate(names)]
    ranges = b"".join(struct.pack(">3I", ord(code), ord(code), i + 1) for i, code in enumerate(codes))
    pair = [codes.index(code) + 1 if code in codes else 0 for code in "AV"]
    tables = {
        "OS/2": struct.pack(">Hh3H10h32x3H3h2H", 0, ADVANCE, weight, 5, 0, 0, 0, 0, SUBSCRIPT, 0, 0, 0, SUPERSCRIPT, THICKNESS,
                            STRIKEOUT, 32 if bold else 64, 32, 0xFFFF, ASCENT, DESCENT, 0, ASCENT, -DESCENT),
        "cmap": struct.pack(">4HI2H3I", 0, 1, 3, 10, 12, 12, 0, 16 + len(ranges), 0, len(codes)) + ranges,
        "glyf": b"".join(glyphs),
        "head": struct.pack(">4I2H16x4h2H3h", 0x10000, 0, 0, 0x5F0F3CF5, 3, 1000, 0, 0, right, ASCENT, bold, 8, 2, 1, 0),
        "hhea": struct.pack(">I3hH4h14xH", 0x10000, ASCENT, DESCENT, 0, ADVANCE, 0, 0, right, 1, count),
        "hmtx": b"".join(struct.pack(">Hh", *measure) for measure in measures),
        "kern": struct.pack(">11Hh", 0, 1, 0, 20, 1, 1, 6, 0, 0, *pair, KERNING),
        "loca": b"".join(struct.pack(">I", sum(map(len, glyphs[:i]))) for i in range(count + 1)),
        "maxp": struct.pack(">I3H22x", 0x10000, count, 8, 2),
        "name": struct.pack(">3H", 0, len(names), 6 + 12 * len(names)) + b"".join(records + texts),
        "post": struct.pack(">2I2h20x", 0x30000, 0, UNDERLINE, THICKNESS),
    }  # fmt: skip
    start, index, body = 12 + 16 * len(tables), b"", b""
    for tag, table in tables.items():
        index += struct.pack(">4s3I", tag.encode(), 0, start + len(body), len(table))
        body += table + bytes(-len(table) % 4)
    return struct.pack(">I4H", 0x10000, len(tables), 128, 3, 16 * len(tables) - 128) + index + body


@dataclass
class Box:
    """A glyph or a decoration on the page, in millimetres."""

    corners: list[complex]

    def sides(self) -> list[float]:
        """Left, top, right and bottom."""
        xs, ys = [p.real for p in self.corners], [p.imag for p in self.corners]
        return [min(xs), min(ys), max(xs), max(ys)]

    def character(self) -> str:
        height = round(100 * abs(self.corners[1] - self.corners[0]))
        return next((code for code, own in HEIGHTS.items() if own == height), "?")

    def origin(self) -> complex:
        along = self.corners[3] - self.corners[0]
        return self.corners[0] - along * LEFT / (RIGHT - LEFT)


class TextCase(PlotCase):
    """The program sees the families Boxes, with a bold face, and Other, and no more."""

    def setUp(self) -> None:
        super().setUp()
        (self.folder / "fonts").mkdir()
        self.write("fonts/regular.ttf", box_font("Boxes", "HxABCV\u0301אב字"))
        self.write("fonts/bold.ttf", box_font("Boxes", "HxA", 700, right=550))
        self.write("fonts/other.ttf", box_font("Other", "Aж+", right=300))
        # The first font stands in for a family that is not installed.
        rule = '<match><edit name="family" mode="append_last"><string>Boxes</string></edit></match>'
        places = f"<dir>{self.folder}/fonts</dir><cachedir>{self.folder}/cache</cachedir>"
        settings = self.write("fonts.conf", f"<fontconfig>{places}{rule}</fontconfig>")
        environment = mock.patch.dict(os.environ, FONTCONFIG_FILE=str(settings))
        environment.start()
        self.addCleanup(environment.stop)

    def source(self, body: str) -> str:
        return super().source(body if body.startswith("<svg") else svg(body, PAGE))

    def boxes(self, body: str, *options: object) -> list[Box]:
        self.said = self.batten("convert", self.source(body), "--plain", "-o", "out.svg", *options).stderr
        return [Box([sub.start] + [part[3] for part in sub.segments]) for sub in subpaths_of(self.folder / "out.svg")]

    def assert_set(self, body: str, characters: str, *origins: complex) -> None:
        """Which glyphs are drawn, in order, and where each has its origin."""
        found = self.boxes(body)
        self.assertEqual("".join(box.character() for box in found), characters, body)
        self.assertEqual(len(found), len(origins))
        for box, origin in zip(found, origins):
            self.assertAlmostEqual(box.origin(), origin, delta=0.002, msg=body)
