"""With no tolerance given, smooth takes out the wobble that is seen, and harms nothing else."""
from __future__ import annotations

import cmath
import math
import random
import re

from drawn_hands import arc, as_dense_lines, as_lines, as_spline, distances, error, mosaic, turning, wobbled, word
from drawn_ink import Line, capsules, pieces, sampled, shaken, wave, xy
from harness import ROOT, Case, main, svg
from oracle import Subpath, strays, subpaths_of

THIN = 'width="100mm" height="100mm" viewBox="0 0 100 100" fill="none" stroke="black" stroke-width="0.2" stroke-linejoin="round"'


def paths(*data: str) -> str:
    return "".join(f'<path d="{own}"/>\n' for own in data)


def turns_at_joins(sub: Subpath) -> list[float]:
    pairs = zip(sub.segments, sub.segments[1:] + sub.segments[:1] * sub.closed)
    return [abs(cmath.phase((b[1] - b[0]) / (a[3] - a[2]))) for a, b in pairs]


def gear(teeth: int) -> Line:
    """Each tooth has two bent flanks of six points."""
    flank = [(27 + i * 0.8, 0.3 - 0.005 * i * i) for i in range(6)]
    tooth = [(radius, -share) for radius, share in flank] + flank[::-1] + [(27, 0.43), (27, 0.57)]
    return [50 + 50j + cmath.rect(radius, 2 * math.pi * (i + share) / teeth) for i in range(teeth) for radius, share in tooth]


class SmoothHands(Case):
    def smooth(self, body: str, *options: object, root: str = THIN) -> list[Subpath]:
        self.said = self.batten("smooth", self.write("in.svg", svg(body, root)), "-o", "out.svg", *options).stderr
        self.batten("convert", "out.svg", "--plain", "-o", "plain.svg")
        return subpaths_of(self.folder / "plain.svg")

    def lines(self, body: str, *options: object) -> list[Line]:
        return [sub.points(0.002) for sub in self.smooth(body, *options)]

    def test_wobble_goes_however_the_line_is_stored(self) -> None:
        rng = random.Random(1)
        truths = [arc(50 + 50j, radius, 0.8, 0.5) for radius in range(15, 50, 5)]
        drawn = [wobbled(truth, 0.25, 2, rng) for truth in truths]
        for form in (as_lines, as_spline, as_dense_lines):
            with self.subTest(form=form.__name__):
                after = self.lines(paths(*map(form, drawn)))
                self.assertLess(error(truths, after), 0.75 * error(truths, drawn))
                self.assertLess(sum(map(turning, after)), 0.3 * sum(map(turning, drawn)))

    def test_writing_gets_a_light_touch_beside_long_lines(self) -> None:
        rng = random.Random(2)
        words = [shaken(word(complex(30, 35 + 6 * i), 3, 8, rng), 0.03, i) for i in range(6)]
        ring = wobbled(arc(50 + 50j, 45, 0.9, 0.5), 0.3, 2, rng)
        for strength in (1, 2):
            *written, outer = self.lines(paths(*map(as_lines, [*words, ring])), "--strength", strength)
            self.assertLess(max(max(distances(before, after)) for before, after in zip(words, written)), 0.25)
            self.assertGreater(max(distances(ring, outer)), 0.5)
        largest, usual = map(float, re.findall(r"within ([\d.]+) mm \(usually ([\d.]+)\)", self.said)[0])
        self.assertLess(usual, largest)

    def test_small_letters_keep_their_shape(self) -> None:
        letters = ROOT / "tests/reports/edits/small-letters.svg"
        self.batten("convert", letters, "--plain", "-o", "before.svg")
        self.batten("smooth", letters, "--plain", "-o", "after.svg")
        self.assertEqual(strays(subpaths_of(self.folder / "before.svg"), subpaths_of(self.folder / "after.svg"), 0.25), [])

    def test_a_gap_keeps_half_its_width(self) -> None:
        """A line swerves round an exact mark, by less than the tolerance that its wobble earns."""
        for seed in range(8):
            rng = random.Random(seed)
            line = wobbled([complex(5 + i / 2, 50) for i in range(180)], 0.3, 2, rng)
            low = max(line[20:-20], key=lambda p: p.imag)
            mark = [low - 0.45j, low - 5j]
            for options in ([], ["--strength", 2]):
                with self.subTest(seed=seed, options=options):
                    after = self.lines(paths(as_lines(line), as_lines(mark)), *options)[0]
                    gaps = [min(distances([mark[0] - 0.05j * i for i in range(40)], own)) - 0.2 for own in (line, after)]
                    self.assertGreater(gaps[1], 0.4 * gaps[0])
                    self.assertLess(turning(after), 0.5 * turning(line))

    def test_a_line_that_ends_on_another_still_touches_it(self) -> None:
        for seed in range(8):
            line = wobbled([complex(5 + i / 2, 50) for i in range(180)], 0.3, 2, random.Random(seed))
            low = max(line[20:-20], key=lambda p: p.imag)
            after = self.lines(paths(as_lines(line), as_lines([low, low + 9j])))[0]
            self.assertLess(distances([low], after)[0], 0.25, seed)

    def test_a_copy_that_is_left_out_does_not_hold_its_strokes_back(self) -> None:
        strokes = re.sub(' id="[a-z]*"', "", "".join(re.findall("<path.*?/>", (ROOT / "samples/sketch.svg").read_text(), re.S)))
        root = 'width="400" height="300" fill="none" stroke="black" stroke-width="1.8"'
        given = [len(sub.segments) for sub in subpaths_of(ROOT / "samples/sketch.svg")]
        alone = sum(len(sub.segments) for sub in self.smooth(strokes, root=root))
        both = [len(sub.segments) for sub in self.smooth(f'{strokes}<g id="after">{strokes}</g>', "--id", "after", root=root)]
        self.assertEqual(both[: len(given)], given)
        self.assertLessEqual(sum(both[len(given) :]), 1.1 * alone)
        self.assertTrue(self.said.startswith(f"{len(given)} strokes"), self.said)

    def test_shared_borders_stay_shared_with_any_options(self) -> None:
        cells = mosaic(2, random.Random(3))
        plain = [f'<path id="c{i}" fill="#{i}8c" stroke="none" d="M{xy(*cell)}Z"/>' for i, cell in enumerate(cells)]
        turned = f'<path fill="red" stroke="none" transform="matrix(-2 0 0 2 0 0)" d="M{xy(*(-p.conjugate() / 2 for p in cells[3]))}Z"/>'
        for body in ("".join(plain), "".join(plain[:3]) + turned):
            for options in ([], ["-t", 0.6], ["--strength", 3], ["-t", 1, "--continuity", "c2"], ["--id", "c0"]):
                with self.subTest(options=options, turned=turned in body):
                    after = self.lines(body, *options)
                    inner = [(i, p) for i, line in enumerate(after) for p in line if 12 < p.real < 48 and 12 < p.imag < 48]
                    for i, line in enumerate(after):
                        own = [p for k, p in inner if k == i]
                        nearest = map(min, zip(*(distances(own, other) for other in after if other is not line)))
                        self.assertLess(max(nearest), 0.02)
                        self.assertLess(min(abs(p - 30 - 30j) for p in line), 0.02)
                    self.assertLess(turning(after[0]), 0.7 * turning(cells[0]))

    def test_teeth_and_finger_joints_are_exact(self) -> None:
        fingers = [complex(5 + 3 * (i // 2), 90 + 0.8 * ((i + 1) // 2 % 2)) for i in range(60)]
        for shape in (gear(24), gear(41), [*fingers, 92 + 99j, 5 + 99j]):
            for options in ([], ["--strength", 2]):
                self.assertLess(max(distances(shape, self.lines(paths(as_lines(shape) + "Z"), *options)[0])), 0.1)

    def test_more_strength_smooths_a_steady_hand(self) -> None:
        line = wobbled(sampled(wave, 2), 0.15, 3, random.Random(4))
        body = f'<path stroke-width="1" d="{as_spline(line)}"/>'
        usual, stronger = (self.smooth(body, "--strength", strength)[0] for strength in (1, 2))
        self.assertLess(len(stronger.segments), min(len(usual.segments), 12))

    def test_no_tolerance_gives_an_ellipse_corners(self) -> None:
        for height in (20, 5, 2):
            for tolerance in (0.3, 1, 4):
                after = self.smooth(paths(f"M20 50a30 {height} 0 0 0 60 0a30 {height} 0 0 0-60 0Z"), "-t", tolerance)
                self.assertLess(max(turns_at_joins(after[0])), 0.2, (height, tolerance))

    def test_a_new_corner_grows_no_long_mitre(self) -> None:
        """The tip is round in the input, where a corner's mitre would stand out by 2 mm."""
        tip = [50 + 20j + cmath.rect(0.05, math.radians(-160 + 14 * i)) for i in range(11)]
        line = [tip[0] + cmath.rect(30 - i, math.radians(110)) for i in range(30)] + tip + [tip[-1] + cmath.rect(i, math.radians(70)) for i in range(1, 30)]
        after = self.smooth(f'<path stroke-width="2" stroke-linejoin="miter" d="{as_lines(line)}"/>', "-t", 0.3)
        self.assertLess(max(turns_at_joins(after[0])), 1.5)
        self.assertGreater(max(turns_at_joins(self.smooth(paths(as_lines(line)), "-t", 0.3)[0])), 2)

    def test_the_file_shrinks_and_what_stays_keeps_its_text(self) -> None:
        box = "M1,1 h8.000 v8 h-8 z"
        line = wobbled(arc(50 + 50j, 30, 0.8, 0.5), 0.25, 2, random.Random(5))
        self.smooth(paths(box + as_lines(line)))
        self.assertIn(box, self.text("out.svg"))
        self.assertNotRegex(self.text("out.svg"), r"\.\d{5}")
        self.assertLess(len(self.text("out.svg")), len(self.text("in.svg")) / 4)

    def test_the_summary_counts_strokes_and_not_pieces(self) -> None:
        line = shaken(sampled(wave, 1), 0.13, 1)
        for body in (pieces(line, lambda _: 0.5), f'<path fill="black" stroke="none" d="{capsules(line, lambda _: 0.7)}"/>'):
            self.smooth(body)
            self.assertRegex(self.said, r"(?m)^1 stroke, ")


main()
