"""centerline loses no ink and invents none, whatever the ink is like."""
from __future__ import annotations

import cmath
import math
import random
import re

from drawn_hands import distances
from drawn_ink import Line, capsules, ribbon, sampled, wave, xy
from harness import ROOT, SAMPLES, Case, main, svg
from likeness import draw, unlike_pixels
from oracle import Subpath, parse_path, strays, subpaths_of

PAGE = 'width="100mm" height="100mm" viewBox="0 0 100 100"'
BAR = "M10 9L90 9L90 11L10 11Z"


def scribble(rng: random.Random) -> Line:
    at, heading, bend = complex(rng.uniform(30, 70), rng.uniform(30, 70)), rng.uniform(0, 7), 0.0
    line = [at]
    for _ in range(rng.randrange(2, 30)):
        bend = 0.7 * bend + rng.gauss(0, 0.2)
        heading += bend + (rng.uniform(-3, 3) if rng.random() < 0.08 else 0)
        line.append(line[-1] + cmath.rect(1, heading))
    return line


class Law(Case):
    def centred(self, body: str, *options: object) -> list[Subpath]:
        self.write("in.svg", svg(body, PAGE))
        self.said = self.batten("centerline", "in.svg", "-o", "out.svg", *options).stderr
        return subpaths_of(self.folder / "out.svg")

    def widths(self) -> list[float]:
        return [float(width) for width in re.findall(r"stroke-width:([\d.]+)", self.text("out.svg"))]

    def scanned(self, body: str) -> str:
        """The path that potrace makes of librsvg's picture, in millimetres."""
        for program in ("rsvg-convert", "potrace"):
            self.need(program)
        picture = draw(self, self.write("drawn.svg", svg(body)).name, 500)
        pixels = b"".join(bytes(row[:: picture.step]) for row in picture.rows)
        self.write("scan.pgm", b"P5 500 500 255\n" + pixels)
        traced = self.run_program("potrace", "-s", "--flat", "-o", "-", "scan.pgm").stdout
        return '<path transform="matrix(.02 0 0 -.02 0 100)" d="{}"/>'.format(re.findall(r' d="([^"]*)"', traced)[0])

    def test_random_ink_is_neither_lost_nor_invented(self) -> None:
        """The pens are at most 2 mm wide and 5 pixels, so 1.5 widths from a middle is 6 pixels from its ink."""
        rng = random.Random(1)
        for trial in range(10):
            pens = [(scribble(rng), rng.choice([0.8, 1.2, 2])) for _ in range(6)]
            if trial % 2:
                ink = self.scanned("".join(f'<path d="M{xy(*line)}" stroke-width="{width}" stroke-linecap="round"/>' for line, width in pens))
            else:
                ink = '<path d="{}"/>'.format("".join(capsules(line, lambda _: width / 2) for line, width in pens))
            transform = rng.choice(["", "matrix(1 .2 -.3 .6 10 10)", "matrix(-.5 0 0 1 75 0)"])
            with self.subTest(trial=trial, transform=transform):
                self.centred(f'<g transform="{transform}">{ink}</g>', "--max-width", 5)
                self.assertTrue(self.widths())
                self.assertEqual(unlike_pixels(draw(self, "in.svg", 250), draw(self, "out.svg", 250), 6), [])

    def test_a_short_bar_across_a_small_hole_is_drawn(self) -> None:
        found = self.centred(self.scanned('<path d="M44 58L50 42L56 58M46.5 48.6H53.5" stroke-width="2.6" stroke-linejoin="round"/>'), "--max-width", 8)
        lines = [[complex(0.02 * p.real, 100 - 0.02 * p.imag) for p in sub.points(1)] for sub in found]
        self.assertLess(min(distances([50 + 48.6j], line)[0] for line in lines), 0.8)

    def test_an_arrowhead_stays_filled_and_its_shaft_is_one_stroke(self) -> None:
        head, *strokes = self.centred('<path d="M10 49.5H70V47L79 50L70 53V50.5H10Z"/>')
        self.assertEqual(len(strokes), 1)
        self.assertLess(max(abs(p.imag - 50) for p in strokes[0].points(0.01)), 0.15)
        self.assertLess(max(distances([70 + 47j, 79 + 50j, 70 + 53j], head.points(0.01))), 0.15)
        self.assertAlmostEqual(self.widths()[0], 1, delta=0.1)

    def test_a_wedge_is_no_ink_and_is_counted(self) -> None:
        wedge = '<path d="M20 50L36 48V52Z"/>'
        self.centred(f'<path d="{BAR}"/>{wedge}', "--max-width", 9)
        self.assertIn(wedge, self.text("out.svg"))
        self.assertIn("and 1 where no stroke fits", self.said)

    def test_each_stroke_has_its_own_width(self) -> None:
        self.centred(f'<path d="M5 50H95V50.3H5Z {ribbon(sampled(wave, 1), lambda _: 0.75)} M5 90H95V90.3H5Z"/>')
        self.assertEqual(len(self.widths()), 2)
        for found, wanted in zip(self.widths(), (0.3, 1.5)):
            self.assertAlmostEqual(found / wanted, 1, delta=0.1)

    def test_pieces_in_separate_elements_are_one_stroke(self) -> None:
        line = sampled(wave, 2)
        pieces = [f'<path id="p{i}" d="M{data}"/>' for i, data in enumerate(capsules(line, lambda _: 0.6).split("M")[1:])]
        found = self.centred("".join(pieces))
        self.assertEqual(len(found), 1)
        self.assertEqual(strays(found, parse_path(f"M{xy(*line)}"), 0.25), [])
        self.assertEqual(self.text("out.svg").count(" id="), len(pieces))
        pieces[20] = pieces[20].replace("<path", '<path fill="red"')
        self.assertEqual(len(self.centred("".join(pieces))), 3)

    def test_the_tolerance_is_on_the_page(self) -> None:
        wavy = [cmath.rect(2 + 0.02 * math.sin(i * math.pi / 15), i * math.pi / 300) for i in range(500)]
        body = f'<path transform="translate(50 50) scale(20)" d="{ribbon(wavy, lambda _: 0.03)}"/>'
        self.assertEqual(strays(self.centred(body, "-t", 0.1), parse_path(f"M{xy(*wavy)}"), 0.25 / 20), [])

    def test_the_recipe_for_a_photo_plots_each_line_once(self) -> None:
        for program in ("djpeg", "mkbitmap", "potrace"):
            self.need(program)
        recipe = re.findall(r"^(djpeg .*)\n(batten .*)", (ROOT / "docs/ink.md").read_text(encoding="utf-8"), re.M)[0]
        self.write("photo.jpg", (SAMPLES / "photo.jpg").read_bytes())
        self.run_program("bash", "-o", "pipefail", "-c", recipe[0])
        self.batten(*recipe[1].split()[1:])
        self.batten("centerline", "traced.svg", "--plain", "-o", "lines.svg")
        self.batten("smooth", SAMPLES / "sketch.svg", "--plain", "-o", "truth.svg")
        self.assertIn("G1", self.text("sketch.gcode"))
        sizes = [float(re.findall(r"length +([\d,.]+) mm", self.batten("info", name).stdout)[0].replace(",", "")) for name in ("lines.svg", "truth.svg")]
        pages = [float(re.findall(r' width="([\d.]+)', self.text(name))[0]) for name in ("lines.svg", "truth.svg")]
        self.assertAlmostEqual(sizes[0] / pages[0] / (sizes[1] / pages[1]), 1, delta=0.05)


main()
