"""Each program in samples/ builds against the installed library, and does what it says."""
from __future__ import annotations

import cmath
import json
import math
import re
from pathlib import Path

from harness import SAMPLES, layer, main, svg
from installed import Installed
from oracle import Picture, parse_path, strays


def numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(r"-?[\d.]+", text)]


class Samples(Installed):
    def test_every_sample(self) -> None:
        files = self.install()
        for source in sorted(SAMPLES.glob("*.c")):
            with self.subTest(source.name):
                getattr(self, f"check_{source.stem}")(files)

    def check_smooth_points(self, files: dict[str, Path]) -> None:
        printed = self.run_sample(files, "smooth_points")
        smooth, flat = (parse_path(line.split(":")[1]) for line in printed.splitlines())
        given = re.findall(r"\{([\d.]+), ([\d.]+)\}", files["smooth_points.c"].read_text().split("};")[0])
        rough = parse_path("M" + " ".join(f"{x} {y}" for x, y in given))
        self.assertLess(len(smooth[0].segments), len(given) / 3)
        self.assertEqual(strays(rough, smooth, 1), [])
        self.assertEqual(strays(smooth, flat, 0.1), [])

    def check_smooth_live(self, files: dict[str, Path]) -> None:
        samples = [f"{round(2 * i + 30 * math.sin(i / 8))} {round(30 * math.cos(i / 8))}" for i in range(300)]
        printed = self.run_sample(files, "smooth_live", self.write("pen.txt", "\n".join(samples)))
        ink = parse_path(printed)
        self.assertGreater(len(ink), 3)
        self.assertLess(sum(len(part.segments) for part in ink), len(samples) / 4)
        self.assertEqual(strays(parse_path("M" + " ".join(samples)), ink, 1), [])

    def check_measure_path(self, files: dict[str, Path]) -> None:
        said = dict(line.split(": ") for line in self.run_sample(files, "measure_path").splitlines())
        self.assertEqual(
            [numbers(said[name]) for name in ("length", "bounds", "middle", "nearest")],
            [[round(10 * math.pi, 4)], [-10, -10, 10, 0], [0, -10], [6, -8]],
        )
        heights = [10 - abs(chord[0] + chord[3]) / 2 for chord in parse_path(said["flat"])[0].segments]
        self.assertAlmostEqual(float(said["distance"]), max(heights), delta=0.002)

    def check_build_drawing(self, files: dict[str, Path]) -> None:
        text = self.run_sample(files, "build_drawing")
        info = json.loads(self.batten("info", self.write("tag.svg", text), "--json").stdout)
        self.assertEqual([(layer["name"], layer["shapes"]) for layer in info["layers"]], [("Cut", 2), ("Engrave", 1)])
        self.assertIn('width="80mm" height="40mm"', text)
        self.assertIn('<path d="M40 10 L65 20 L40 30 Z" id="arrow" fill="#0000ff"/>', text)

    def check_edit_shapes(self, files: dict[str, Path]) -> None:
        circle = '<circle id="sun" cx="10" cy="10" r="5" transform="translate(3 4) scale(2)"/>'
        source = svg(layer("Sky", circle) + '<!-- kept --><path d="m0 0h7"/>')
        printed = self.run_sample(files, "edit_shapes", self.write("in.svg", source), "sun", "out.svg")
        self.assertEqual(printed, "sun in Sky: 62.83 mm long, 2.00 mm wide\na shape in no layer: 7.00 mm long, 1.00 mm wide\n")
        boxed = '<path id="sun" d="M5 5 L15 5 L15 15 L5 15 Z" transform="translate(3 4) scale(2)"/>'
        self.assertEqual(self.text("out.svg"), source.replace(circle, boxed))

    def check_drive_machine(self, files: dict[str, Path]) -> None:
        first = '<circle cx="30" cy="30" r="20"/><path d="M70 70h0" stroke-linecap="round"/>'
        self.write("in.svg", svg(layer("A", first) + layer("B", '<path d="M5 90H40C60 60 70 99 90 80"/>')))
        lines = self.run_sample(files, "drive_machine", "in.svg").splitlines()
        self.assertEqual([line for line in lines if line.startswith("pen")], ["pen A", "pen B"])
        code = self.batten("plot", "in.svg", "--device", "grbl", "--arcs").stdout
        wanted = [(kind, float(x), float(y)) for kind, x, y in re.findall(r"^G([0-3]) X(\S+) Y(\S+)", code, re.M)]
        moves, here = [], 0j
        for line in (line for line in lines if not line.startswith("pen")):
            x, y, *arc = numbers(line)
            moves.append(("0" if line.startswith("travel") else "1" if not arc else "3" if arc[2] > 0 else "2", x, y))
            if arc:
                centre = complex(arc[0], arc[1])
                self.assertLess(abs(centre + (here - centre) * cmath.rect(1, math.radians(arc[2])) - complex(x, y)), 1e-3)
            here = complex(x, y)
        self.assertEqual(moves, [move for move in wanted if move != ("0", 0, 0)])
        self.assertEqual({move[0] for move in moves}, set("0123"))

    def check_cancel_call(self, files: dict[str, Path]) -> None:
        source = (SAMPLES / "sketch.svg").read_text(encoding="utf-8")
        self.assertNotEqual(self.batten("smooth", SAMPLES / "sketch.svg").stdout, source)
        self.assertEqual(self.run_sample(files, "cancel_call", SAMPLES / "sketch.svg"), source)

    def check_paint_cairo(self, files: dict[str, Path]) -> None:
        self.write("in.svg", svg('<rect x="50" y="60" width="20" height="10" fill="blue" stroke="none"/>'))
        self.run_sample(files, "paint_cairo", "in.svg", "out.png")
        picture = Picture(self.folder / "out.png")
        self.assertEqual((picture.width, picture.height), (400, 400))
        self.assertEqual([picture.at(x, 241) for x in (199, 200, 279, 280)], [(0, 0, 0, 0), *[(0, 0, 255, 255)] * 2, (0, 0, 0, 0)])
        self.assertEqual([picture.at(x, 60) for x in (60, 100)], [(0, 0, 0, 0), (255, 0, 0, 255)])


main()
