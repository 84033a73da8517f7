"""What `batten smooth` adds to the fit: the choice of tolerance, units, linking and closing."""
from __future__ import annotations

import cmath
import itertools
import math
import random
import re

from harness import SAMPLES, Case, main, svg
from oracle import Subpath, strays, subpaths_of


EXACT = [
    "M12 10H88L90 12V88L88 90H12L10 88V12Z",  # chamfers
    "M13 10H87A3 3 0 0 1 90 13V57A3 3 0 0 1 87 60H13A3 3 0 0 1 10 57V13A3 3 0 0 1 13 10Z",
    "M10 50" + "a14 14 0 0 1 5 0" * 16,  # scallops
    "M5 40H92L92 40L95 42.5L92 45L92 45H5L7.5 42.5Z",  # repeated vertices
    "M5 70" + "l.5 .3l.5-.3" * 80,  # the teeth of a saw
]


def xy(p: complex) -> str:
    return f"{p.real:.4f} {p.imag:.4f}"


def wave(jitter: float = 0.1, seed: int = 1) -> list[complex]:
    rng = random.Random(seed)
    return [complex(10 + i * 0.4, 50 + 10 * math.sin(i / 15) + rng.gauss(0, jitter)) for i in range(200)]


def path(points: list[complex], more: str = "") -> str:
    return f'<path d="M{" L".join(map(xy, points))}" {more}/>'


def scaled(sub: Subpath, x: float, y: float) -> Subpath:
    def move(p: complex) -> complex:
        return complex(p.real * x, p.imag * y)

    return Subpath(move(sub.start), [(move(a), move(b), move(c), move(d)) for a, b, c, d in sub.segments])


class Smooth(Case):
    def smooth(self, body: str, *options: object) -> tuple[list[Subpath], float]:
        """The result, and the tolerance that the summary states."""
        said = self.batten("smooth", self.write("in.svg", svg(body)), "-o", "out.svg", *options).stderr
        return subpaths_of(self.folder / "out.svg"), float(re.findall(r"within ([\d.]+) mm", said)[0])

    def test_a_loop_with_one_corner_takes_few_segments(self) -> None:
        drop = self.write("drop.svg", svg('<path d="M20 10C22 13 27 15 27 23C27 29 24 33 20 33C16 33 13 29 13 23C13 15 18 13 20 10Z"/>'))
        for continuity in ("g2", "c2"):
            self.batten("smooth", drop, "-t", 0.05, "--continuity", continuity, "-o", "out.svg")
            after = subpaths_of(self.folder / "out.svg")
            self.assertEqual(strays(subpaths_of(drop), after, 0.05), [])
            self.assertLessEqual(len(after[0].segments), 12)

    def test_the_chosen_tolerance_is_printed_and_held(self) -> None:
        result, tolerance = self.smooth(path(wave()))
        self.assertTrue(0.2 < tolerance < 1, tolerance)  # above the noise's peaks, far below the wave
        self.assertEqual(strays(subpaths_of(self.folder / "in.svg"), result, tolerance), [])
        self.assertLess(len(result[0].segments), 12)
        given, printed = self.smooth(path(wave()), "-t", tolerance)
        self.assertEqual(printed, tolerance)
        self.assertEqual(strays(result, given, tolerance), [])  # a chosen one is less near features

    def test_the_choice_follows_strength_and_transforms(self) -> None:
        usual = self.smooth(path(wave()))[1]
        self.assertAlmostEqual(self.smooth(path(wave()), "--strength", 3)[1] / usual, 3, delta=0.2)
        self.assertAlmostEqual(self.smooth(path(wave(), 'transform="scale(0.5)"'))[1] / usual, 0.5, delta=0.04)

    def test_a_clean_polygon_is_not_taken_for_noise(self) -> None:
        teeth = [complex(10 + 4 * (i // 2), 10 + 3 * ((i + 1) // 2 % 2)) for i in range(40)]
        body = path([*teeth, 86 + 60j, 10 + 60j])
        self.smooth(body)
        self.assertEqual(self.text("out.svg"), svg(body))

    def test_shallow_notches_are_not_taken_for_pixel_steps(self) -> None:
        notches = [complex(10 + 10 * (i // 2), 10 + (i + 1) // 2 % 2) for i in range(18)]
        body = path([*notches, 95 + 60j, 10 + 60j])
        self.smooth(body)
        self.assertEqual(self.text("out.svg"), svg(body))

    def test_pixel_steps_go_even_where_they_are_few(self) -> None:
        (line,), _ = self.smooth(path([complex(x, 10 + (x + 6) // 12) for x in range(97)]))
        self.assertEqual(len(line.segments), 1)

    def test_the_tolerance_is_measured_on_the_page(self) -> None:
        small = [complex(p.real, p.imag / 20) for p in wave()]
        result, _ = self.smooth(path(small, 'transform="scale(1 20)"'), "-t", "0.04cm")
        source = subpaths_of(self.folder / "in.svg")
        self.assertEqual(strays([scaled(source[0], 1, 20)], [scaled(result[0], 1, 20)], 0.4), [])

    def test_continuity_survives_the_written_file(self) -> None:
        segments = self.smooth(path(wave()), "-t", 0.4, "--continuity", "c2")[0][0].segments
        self.assertGreater(len(segments), 3)
        for v, w in zip(segments, segments[1:]):
            self.assertLess(abs((v[3] - v[2]) - (w[1] - w[0])), 0.002)
            self.assertLess(abs((v[1] - 2 * v[2] + v[3]) - (w[0] - 2 * w[1] + w[2])), 0.003)

    def test_gap_makes_one_stroke_of_its_pieces(self) -> None:
        points = wave()
        pieces = "".join(path(points[i : i + 2]) for i in range(len(points) - 1))
        self.assertEqual(len(self.smooth(pieces, "-t", 0.4)[0]), len(points) - 1)
        (stroke,), _ = self.smooth(pieces, "-t", 0.4, "--gap", 0.01)
        self.assertLess(len(stroke.segments), 12)
        self.assertEqual(strays(subpaths_of(self.folder / "in.svg"), [stroke], 0.4), [])

    def test_close_shuts_a_loop_but_not_a_tick(self) -> None:
        loop = [50 + 50j + cmath.rect(30, i / 20) for i in range(124)]  # stops 4 mm short
        body = path(loop) + path([5 + 5j, 6 + 6j, 7 + 5j])
        for gap, closed in ((3, [False, False]), (5, [True, False])):
            self.assertEqual([sub.closed for sub in self.smooth(body, "-t", 0.3, "--close", gap)[0]], closed)

    def test_exact_shapes_are_left_alone(self) -> None:
        body = '<rect width="9" height="9" rx="2"/><circle r="5"/><ellipse rx="5" ry="2"/><line x2="9"/>'
        self.smooth(body, "-t", 1, "--corner-angle", 180)
        self.assertEqual(self.text("out.svg"), svg(body))

    def test_the_sample_sketch_shrinks_unaided(self) -> None:
        said = self.batten("smooth", SAMPLES / "sketch.svg", "-o", "out.svg").stderr
        before, after = (int(n.replace(",", "")) for n in re.findall(r"([\d,]+) -> ([\d,]+) segments", said)[0])
        self.assertLess(after, before / 5)

    def test_strength_with_a_tolerance_is_a_usage_error(self) -> None:
        said = self.batten("smooth", SAMPLES / "sketch.svg", "-t", 1, "--strength", 2, status=2).stderr
        self.assertIn("--strength", said)

    def said(self, body: str, *options: object) -> str:
        return self.batten("smooth", self.write("in.svg", svg(body)), "-o", "out.svg", *options).stderr

    def test_exact_paths_keep_their_bytes_and_the_run_says_why(self) -> None:
        body = "".join(f'<path d="{data}"/>' for data in EXACT)
        said = self.said(body)
        self.assertEqual(self.text("out.svg"), svg(body))
        self.assertIn(f"within 0 mm, {len(EXACT)} left alone", said)
        self.assertRegex(said, "note: .*no stroke shows shake.* -t")
        self.assertRegex(self.said('<path d="M0 0H9V9Z"/>', "-t", 0.1), "note: .*larger one with -t")
        self.assertNotIn("note", self.said(body + path(wave())))

    def test_a_true_arc_is_not_taken_for_a_tessellation(self) -> None:
        self.write("in.svg", svg('<path d="M0 0A400 400 0 1 1 0 300L0 0"/>'))
        self.batten("smooth", "in.svg", "-o", "out.svg")
        self.assertEqual(self.text("out.svg"), self.text("in.svg"))

    def test_a_tolerance_or_a_continuity_reaches_exact_paths(self) -> None:
        body = f'<path d="{EXACT[1]}"/>'  # lines and arcs, whose curvature jumps
        for options in (["-t", 0.1], ["--continuity", "g2"], ["--continuity", "c2"]):
            (box,), tolerance = self.smooth(body, *options)
            self.assertLess(tolerance, 0.3)
            for v, w in zip(box.segments, box.segments[1:]):
                bends = [((b - a).conjugate() * (c - b)).imag / abs(b - a) ** 3 for a, b, c in (v[:0:-1], w[:3])]
                self.assertAlmostEqual(-bends[0], bends[1], delta=0.01)

    def test_each_stroke_gets_a_tolerance_of_its_own(self) -> None:
        fine = [p / 10 for p in wave(seed=2)]
        dots = "".join(f'<path d="M{x} 5C{x}.3 5 {x}.3 5.4 {x} 5.4C{x - 0.3} 5.4 {x - 0.3} 5 {x} 5Z"/>' for x in range(90))
        (small,), small_tolerance = self.smooth(path(fine))
        (large,), large_tolerance = self.smooth(path(wave()))
        result, tolerance = self.smooth(dots + path(fine) + path(wave()))
        self.assertEqual((result[-2:], tolerance), ([small, large], large_tolerance))
        self.assertLess(small_tolerance, large_tolerance / 5)
        self.assertIn(dots, self.text("out.svg"))

    def test_a_short_stroke_borrows_from_those_of_its_pen(self) -> None:
        for more, segments in (("", 1), ('stroke="red"', 3)):
            result, _ = self.smooth(path(wave()) + path([5 + 5j, 5.4 + 5.15j, 5.8 + 4.9j, 6.2 + 5j], more))
            self.assertEqual(len(result[1].segments), segments)

    def test_shake_is_found_in_curves_too(self) -> None:
        p = wave()
        quadratics = "".join(f"Q{xy(a)} {xy((a + b) / 2)}" for a, b in zip(p[1:], p[2:]))
        cubics = "".join(f"C{xy(b + (c - a) / 6)} {xy(c - (d - b) / 6)} {xy(c)}" for a, b, c, d in zip(p[:1] + p, p, p[1:], p[2:]))
        for data in (quadratics, cubics):
            result, tolerance = self.smooth(f'<path d="M{xy(p[0])}{data}"/>')
            self.batten("convert", "in.svg", "--plain", "-o", "cubics.svg")
            self.assertEqual(strays(subpaths_of(self.folder / "cubics.svg"), result, tolerance), [])
            self.assertLess(len(result[0].segments), 12)

    def test_close_shuts_an_exact_path_without_moving_its_corners(self) -> None:
        (square,), _ = self.smooth('<path d="M10 10H50V50H10V11"/>', "--close", 2)
        self.assertTrue(square.closed)
        self.assertEqual([s[3] for s in square.segments], [50 + 10j, 50 + 50j, 10 + 50j, 10 + 10j])

    def test_close_shuts_exact_curves_that_cannot_get_shorter(self) -> None:
        drops = '<path d="M30 80C0 0 60 0 30 79M70 80C40 0 100 0 70 79"/>'
        found, _ = self.smooth(drops, "--close", 2)
        self.assertEqual([(sub.closed, sub.segments[0][0]) for sub in found], [(True, 30 + 80j), (True, 70 + 80j)])

    def test_a_new_corner_grows_no_mitre_spike(self) -> None:
        """A turn of 120 degrees with a blunt tip. As one corner, its mitre would be twice as long."""
        tip = [50 + 50j + cmath.rect(0.1, math.radians(a)) for a in range(-60, 61, 20)]
        blunt = [tip[0] + cmath.rect(30, math.radians(-150)), *tip, tip[-1] + cmath.rect(30, math.radians(150))]
        sharp = [blunt[0], 50.2 + 50j, blunt[-1]]
        for points, style, corners in (
            (blunt, 'stroke-width="4"', 0),
            (blunt, 'stroke-width="0.4"', 1),
            (blunt, 'stroke-width="4" stroke-linejoin="round"', 1),
            (blunt, 'stroke-width="4" stroke-miterlimit="1.5"', 1),
            ([(blunt[0] + sharp[1]) / 2 - 1e-3j, *sharp[1:2], (sharp[1] + sharp[2]) / 2, sharp[2]], 'stroke-width="4"', 1),
        ):
            (stroke,), _ = self.smooth(path(points, style), "-t", 0.5)
            turns = [abs(cmath.phase((w[1] - w[0]) / (v[3] - v[2]))) for v, w in zip(stroke.segments, stroke.segments[1:])]
            self.assertEqual(sum(turn > 0.1 for turn in turns), corners, style)

    def test_an_end_does_not_set_off_backwards(self) -> None:
        chance = random.Random(1)
        walks = [[complex(5 + 2.3 * i, y) for i, y in enumerate(itertools.accumulate(chance.gauss(0, 1.3) for _ in range(40)))] for _ in range(150)]
        for stroke in self.smooth("".join(path(walk) for walk in walks), "-t", 2.4)[0]:
            first, last = stroke.segments[0], stroke.segments[-1]
            for handle in (first[1] - first[0], last[3] - last[2]):
                self.assertLess(abs(cmath.phase(handle)), math.radians(150))

    def test_a_fit_of_clean_points_names_the_option_that_rounds_them(self) -> None:
        self.write("in.csv", "".join(f"{3 * i},{15 * math.sin(i / 2.4):.4f}\n" for i in range(30)))
        self.assertRegex(self.batten("fit", "in.csv", "-o", "out.svg").stderr, "note: .*--continuity g2")
        self.assertNotIn("note", self.batten("fit", "in.csv", "--continuity", "g2", "-o", "out.svg").stderr)

    def test_a_fit_in_space_sees_the_noise_of_every_coordinate(self) -> None:
        tolerances = set()
        for order in ((0, 1, 2), (0, 2, 1), (2, 0, 1)):
            rows = "".join(",".join(str((p.real, p.imag, 0)[k]) for k in order) + "\n" for p in wave())
            said = self.batten("fit", self.write("in.csv", "x,y,z\n" + rows), "-o", "out.json").stderr
            segments, tolerance = re.findall(r"-> (\d+) segments, within ([\d.]+) mm", said)[0]
            self.assertLess(int(segments), 40)
            tolerances.add(tolerance)
        self.assertEqual(len(tolerances), 1)

    def test_a_fit_in_space_leaves_an_exact_polyline(self) -> None:
        table = self.write("in.csv", "x,y,z\n0,0,0\n30,0,0\n60,9,4\n90,9,4\n90,40,4\n")
        self.assertIn("4 -> 4 segments, within 0 mm, 1 left alone", self.batten("fit", table, "-o", "out.json").stderr)


main()
