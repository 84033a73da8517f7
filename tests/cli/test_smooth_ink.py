"""smooth takes the shake out of ink however it was saved, and keeps its width and its promises."""
from __future__ import annotations

import math
import random
import re
import statistics

from drawn_ink import Line, bands, capsules, loops, pieces, ribbon, sampled, shaken, wave, xy
from harness import Case, main, svg
from oracle import Subpath, strays, subpaths_of

FILLED = 'width="100mm" height="100mm" viewBox="0 0 100 100"'
TRUTH = sampled(wave, 1)


def pressure(index: int) -> float:
    return 0.7 + 0.2 * math.sin(index / 12)


def saved(how: str, line: Line) -> str:
    if how == "pieces":
        return svg(f'<g stroke-linecap="round">{pieces(line, pressure)}</g>')
    return svg(f'<path d="{dict(ribbon=ribbon, capsules=capsules, bands=bands)[how](line, pressure)}"/>', FILLED)


def across(subs: list[Subpath]) -> list[tuple[float, float]]:
    """At stations of the true line, how far aside the middle of the ink is, and how wide the ink."""
    edges = [edge for sub in subs for line in [sub.points(0.005)] for edge in zip(line, line[1:])]
    found = []
    for i in range(5, len(TRUTH) - 5, 3):
        ahead = (TRUTH[i + 1] - TRUTH[i - 1]) / abs(TRUTH[i + 1] - TRUTH[i - 1])
        near = [((a - TRUTH[i]) / ahead, (b - TRUTH[i]) / ahead) for a, b in edges if abs(a - TRUTH[i]) < 5]
        hits = [a.imag - a.real * (b - a).imag / (b - a).real for a, b in near if (a.real < 0) != (b.real < 0)]
        found.append(((max(hits) + min(hits)) / 2, max(hits) - min(hits)))
    return found


def shake(stations: list[tuple[float, float]]) -> float:
    return math.sqrt(statistics.fmean(aside**2 for aside, _ in stations))


def roughness(stations: list[tuple[float, float]]) -> float:
    """The change from one station to the next, which a smooth error lacks."""
    return math.sqrt(statistics.fmean((a - b) ** 2 for (a, _), (b, _) in zip(stations, stations[1:])))


class SmoothInk(Case):
    def smoothed(self, document: str, *options: object) -> tuple[list[Subpath], list[Subpath]]:
        """Also checks that each subpath remains, within the tolerance that is printed."""
        self.write("in.svg", document)
        self.said = self.batten("smooth", "in.svg", "-o", "out.svg", *options).stderr
        tolerance = float(re.findall(r"within ([\d.]+) mm", self.said)[0])
        for name in ("in", "out"):
            self.batten("convert", f"{name}.svg", "--plain", "-o", f"{name}-plain.svg")
        before, after = (subpaths_of(self.folder / f"{name}-plain.svg") for name in ("in", "out"))
        self.assertEqual([sub.closed for sub in before], [sub.closed for sub in after])
        for old, new in zip(before, after):
            self.assertEqual(strays([old], [new], tolerance) if old != new else [], [])
        return before, after

    def bare_shake(self, line: Line, *options: object) -> float:
        return shake(across(self.smoothed(svg(f'<path d="M{xy(*line)}"/>'), *options)[1]))

    def test_the_shake_goes_as_from_the_bare_line_and_the_width_stays(self) -> None:
        line = shaken(TRUTH, 0.13, 1)
        for options in ([], ["-t", 0.6]):
            bare = self.bare_shake(line, *options)
            for how in ("ribbon", "capsules", "pieces"):
                with self.subTest(how=how, options=options):
                    after = across(self.smoothed(saved(how, line), *options)[1])
                    self.assertLess(shake(after), math.hypot(1.1 * bare, 0.05))  # and half the tolerance of the fine fit
                    self.assertLess(roughness(after), 0.6 * roughness(across(subpaths_of(self.folder / "in-plain.svg"))))
                    for index, (_, width) in enumerate(after if how != "pieces" else []):
                        self.assertAlmostEqual(width / 2 / pressure(5 + 3 * index), 1, delta=0.22)

    def test_pieces_keep_their_widths_and_still_meet(self) -> None:
        before, after = self.smoothed(saved("pieces", shaken(TRUTH, 0.13, 2)))
        widths = [re.findall(r'stroke-width="[\d.]+"', self.text(name)) for name in ("in.svg", "out.svg")]
        self.assertEqual(widths[0], widths[1])
        self.assertEqual((after[0].start, after[-1].end), (before[0].start, before[-1].end))
        self.assertLess(max(abs(a.end - b.start) for a, b in zip(after, after[1:])), 1e-3)
        self.assertRegex(self.said, r"note: 1 stroke is saved in pieces.*--gap")
        self.assertIn("1 stroke,", self.batten("smooth", "in.svg", "--gap", 0, "-o", "merged.svg").stderr)

    def test_pieces_lose_a_fill_that_showed_nowhere(self) -> None:
        line = [point for i, point in enumerate(shaken(TRUTH, 0.13, 2)) for _ in range(1 + (i % 5 == 0))]
        body = f'<g stroke="red" stroke-linecap="round">{pieces(line, pressure)}</g>'
        plain = []
        for root in (FILLED, FILLED + ' fill="none"'):
            self.batten("smooth", self.write("in.svg", svg(body, root)), "-o", "out.svg")
            plain.append(self.batten("convert", "out.svg", "--plain").stdout)
        self.assertIn(" C", plain[0])
        self.assertEqual(plain[0], plain[1])

    def test_only_a_long_run_of_line_elements_is_a_stroke(self) -> None:
        line = shaken(TRUTH, 0.13, 3)
        lines = [f'<line x1="{a.real:.3f}" y1="{a.imag:.3f}" x2="{b.real:.3f}" y2="{b.imag:.3f}"/>' for a, b in zip(line, line[1:])]
        after = across(self.smoothed(svg("".join(lines)))[1])
        self.assertLess(shake(after), 1.15 * self.bare_shake(line))
        self.assertEqual(self.batten("smooth", self.write("few.svg", svg("".join(lines[:7]))), "-t", 1).stdout, self.text("few.svg"))

    def test_strokes_that_happen_to_touch_keep_their_ends(self) -> None:
        line = shaken(TRUTH, 0.13, 5)
        strokes = [line[first : first + 9] for first in range(0, 80, 8)]
        before, after = self.smoothed(svg("".join(f'<path d="M{xy(*stroke)}"/>' for stroke in strokes)), "-t", 0.6)
        self.assertLess(sum(len(sub.segments) for sub in after), 40)
        self.assertLess(max(abs(a.end - b.end) for a, b in zip(before, after)), 1e-3)

    def test_a_selection_smooths_only_its_pieces(self) -> None:
        elements = pieces(shaken(TRUTH, 0.13, 4), pressure).splitlines()
        rest = "".join(elements[50:])
        self.smoothed(svg(f'<g id="a">{"".join(elements[:50])}</g>{rest}'), "--id", "a")
        self.assertIn(rest, self.text("out.svg"))
        self.assertNotIn(elements[20], self.text("out.svg"))

    def test_ink_without_shake_is_exact(self) -> None:
        slot = '<path d="M10 10H90V12H10Z"/><path d="M10 20H60V22H36V50H34V22H10Z"/>'
        for document in (svg(slot, FILLED), saved("capsules", sampled(loops, 2)), saved("bands", TRUTH), saved("pieces", TRUTH)):
            self.assertEqual(self.batten("smooth", self.write("in.svg", document)).stdout, document)

    def test_a_large_tolerance_does_not_pinch_exact_ink(self) -> None:
        _, after = self.smoothed(saved("ribbon", TRUTH), "-t", 3)
        for index, (_, width) in enumerate(across(after)):
            self.assertAlmostEqual(width / 2 / pressure(5 + 3 * index), 1, delta=0.35)

    def test_random_strokes_hold_the_tolerance_under_every_option(self) -> None:
        rng = random.Random(5)
        for trial in range(12):
            line = shaken(sampled(loops, rng.uniform(1, 3))[:45], rng.uniform(0.1, 0.5), trial)
            how = ("ribbon", "capsules", "bands", "pieces")[trial % 4]
            options = rng.choice([[], ["-t", 0.3], ["-t", 2], ["--strength", 2]]) + rng.choice([[], ["--continuity", "c2"], ["--corner-angle", 180]])
            with self.subTest(how=how, options=options):
                self.smoothed(saved(how, line).replace("<path", '<path transform="matrix(.9 .1 0 -.7 0 80)"'), *options)
                self.assertEqual(self.batten("smooth", "in.svg", "--jobs", 1, *options).stdout, self.text("out.svg"))


main()
