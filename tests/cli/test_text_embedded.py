"""A document's own fonts are used, and nothing else that it names is opened."""
from __future__ import annotations

import base64
import struct
import zlib

from box_font import TextCase, box_font
from harness import main
from machine import bounds


def as_woff(font: bytes) -> bytes:
    count = struct.unpack(">H", font[4:6])[0]
    index, body = b"", b""
    for tag, checksum, start, size in struct.iter_unpack(">4s3I", font[12 : 12 + 16 * count]):
        table = min(font[start : start + size], zlib.compress(font[start : start + size]), key=len)
        index += struct.pack(">4s4I", tag, 44 + 20 * count + len(body), len(table), size, checksum)
        body += table + bytes(-len(table) % 4)
    return struct.pack(">4s4sI2HI24x", b"wOFF", font[:4], 44 + len(index + body), count, 0, len(font)) + index + body


def url(font: bytes, quote: str = "") -> str:
    return f"url({quote}data:font/ttf;base64,{base64.b64encode(font).decode()}{quote})"


def face(right: int, more: str = "", characters: str = "HA") -> str:
    """Its boxes end this far to the right, which tells it from the others."""
    return f"@font-face {{ font-family: 'My Hand'; src: {url(box_font('Inner', characters, right=right))}; {more} }}"


class Embedded(TextCase):
    def right_end(self, sheet: str, attributes: str = "", letter: str = "H", strict: bool = True) -> int:
        body = f'<style>{sheet}</style><text x="10" y="20" font-family="my hand" {attributes}>{letter}</text>'
        return round(100 * (bounds(self.plot(body, "--text", "outline", *["--strict"] * strict))[2] - 10))

    def test_the_first_source_that_is_an_embedded_font_is_used(self) -> None:
        font = box_font("Inner", "H", right=420)
        for source in (url(font), url(as_woff(font), '"') + ' format("woff")', f"local(Boxes), url(fonts/bold.ttf), {url(b'no font')},{url(font, chr(39))}"):
            self.assertEqual(self.right_end(f'@FONT-FACE{{src:{source};font-family:"My Hand"}}'), 420)

    def test_weight_and_style_choose_among_the_faces(self) -> None:
        sheet = face(300, "font-weight: 100 300") + face(350) + face(400, "font-weight: bold") + face(450, "font-style: italic")
        for attributes, right in (("", 350), ('font-weight="200"', 300), ('font-weight="350"', 300), ('font-weight="500"', 350), ('font-weight="600"', 400), ('font-style="italic"', 450)):
            self.assertEqual(self.right_end(sheet, attributes), right, attributes)

    def test_each_face_serves_its_own_characters(self) -> None:
        sheet = face(300, "unicode-range: U+0-41, U+5D?") + face(400, "unicode-range: u+48") + face(450, characters="B")
        self.assertEqual([self.right_end(sheet, letter=letter) for letter in "AHB"], [300, 400, 450])
        self.assertEqual(self.right_end(sheet, letter="C", strict=False), 500)
        self.assertIn("the font 'My Hand' lacks characters; 'Boxes' replaces it", self.said)

    def test_a_font_in_a_file_or_a_damaged_one_is_replaced_with_a_warning(self) -> None:
        for source in ("url(fonts/bold.ttf)", url(box_font("Inner", "H")[:60])):
            self.assertEqual(self.right_end(f"@font-face {{ font-family: My Hand; src: {source} }}", strict=False), 500)
            self.assertIn("'Boxes' replaces it", self.said)

    def test_a_font_that_unpacks_past_the_limit_is_refused(self) -> None:
        woff = as_woff(box_font("Inner", "H"))
        sheet = f"@font-face {{ font-family: Big; src: {url(woff[:16] + struct.pack('>I', 1 << 30) + woff[20:])} }}"
        self.assertIn("bytes of embedded fonts", self.refusal(f'<style>{sheet}</style><text y="9">H</text>', "--text", "outline"))


main()
