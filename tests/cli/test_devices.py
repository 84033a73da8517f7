"""Device profiles: the built-in ones, a user's own, and broken ones."""
from __future__ import annotations

import math

from harness import ROOT, main
from machine import PlotCase

LINES = '<path d="M10 10H50"/><path d="M10 20H50" stroke="red"/>'
PLAIN = "[device]\nlanguage = gcode\nfeed = 900\ntool_up = M5\ntool_down = M3\n"
LASER = PLAIN + "laser = yes\n"


class Devices(PlotCase):
    def job(self, profile: str | bytes) -> str:
        self.write("my.ini", profile)
        return self.batten("plot", self.source(LINES), "--device", "my.ini", "--no-sort").stdout

    def error(self, profile: str | bytes) -> str:
        self.write("my.ini", profile)
        return self.refusal(LINES, "--device", "my.ini")

    def test_each_built_in_profile_can_be_shown_and_used_as_a_file(self) -> None:
        names = [line.split()[0] for line in self.batten("plot", "--list-devices").stdout.splitlines()]
        self.assertEqual(sorted(names), sorted(file.stem for file in (ROOT / "devices").glob("*.ini")))
        for name in names:
            text = self.batten("plot", "--show-device", name).stdout
            self.assertEqual(text, (ROOT / "devices" / f"{name}.ini").read_text(encoding="utf-8"))
            self.assertEqual(self.job(text), self.batten("plot", "in.svg", "--device", name, "--no-sort").stdout)

    def test_an_unknown_device(self) -> None:
        self.assertIn("grbl-laser", self.refusal(LINES, "--device", "grbl-lazer", status=2))
        self.assertIn("--list-devices", self.batten("plot", "--show-device", "typewriter", status=2).stderr)
        self.assertIn("gone.ini", self.refusal(LINES, "--device", "gone.ini"))

    def test_version_1_keeps_its_meaning(self) -> None:
        up = ["M5", "G4 P50"]
        wanted = ["G21", "G90", *up, "G17", "G64 P0.05", *up, "; pen 1: #000000"]
        wanted += ["G0 X10 Y-10 F4800", "M3 S100 F1200", "G4 P50", "G1 X50 Y-10 F1200", *up]
        wanted += ["; pen 2: #ff0000", "T2", "M0"]
        wanted += ["G0 X10 Y-20 F4800", "M3 S255 F300", "G4 P50", "G1 X50 Y-20 F300", *up, "G0 Z10 F4800", "M2"]
        fixture = ROOT / "tests" / "devices" / "version-1.ini"
        self.assertEqual(self.job(fixture.read_bytes()).splitlines(), wanted)
        self.assertIn("300 x 200 mm", self.refusal(LINES, "--device", fixture, "--scale", 7))
        self.assertIn("no arcs", self.refusal(LINES, "--device", fixture, "--arcs", status=2))

    def test_version_2_keeps_its_meaning(self) -> None:
        device = ("--device", ROOT / "tests" / "devices" / "version-2.ini", "--paper", "100x100", "--no-sort")
        for asked, feed in ((1, 100), (5000, 900)):
            (line,) = self.gcode('<path d="M10 10H50"/>', *device, "--feed", asked)
            self.assertEqual((line.points[0], line.points[-1], line.feed), (5.5 + 87j, 45.5 + 87j, feed))
        rings = '<circle cx="20" cy="20" r="1.5"/><circle cx="50" cy="50" r="5"/>'
        tight, wide = self.gcode(rings, *device, "--knife", 0, "--arcs", "-t", 0.01)
        self.assertEqual((bool(tight.arcs), bool(wide.arcs)), (False, True))
        self.assertAlmostEqual(wide.length, 10 * math.pi + 2, delta=0.05)
        self.gcode('<path d="M5 5h0" stroke-linecap="round"/>', *device)
        self.assertIn("M3 S9", self.text("out.gcode"))

    def test_a_newer_version_is_named_before_its_new_keys(self) -> None:
        self.assertRegex(self.error("[device]\nwarp = 9\n???\nversion = 3\n"), r"my.ini:4: .*version 3.*update batten")

    def test_a_dot_that_would_not_burn_is_named(self) -> None:
        for profile, dark in ((LASER.replace("M3", "M4"), True), (LASER, False), (LASER.replace("M3", "M4") + "tool_dot = M3", False)):
            self.write("my.ini", profile)
            self.gcode('<path d="M5 5h0" stroke-linecap="round"/>', "--device", "my.ini")
            self.assertEqual("1 dot will not burn" in self.said, dark)

    def test_however_it_was_saved(self) -> None:
        text = PLAIN + "header = G17\n  G94\n"
        wanted = self.job(text)
        self.assertIn("G17\nG94\n", wanted)
        for variant in (
            text.encode("utf-8-sig"),
            text.replace("\n", "\r\n").encode("utf-16"),
            text.replace("\n", "\r"),
            ("; café\n" + text).encode("cp1252"),
            text.replace("\n", "  \n\t").rstrip(),
            text.replace("\n", " ; why\n\n# " + "long " * 99 + "\n"),
            text.replace(" = ", "\u00a0=\u00a0"),
            text.upper(),
        ):
            self.assertEqual(self.job(variant), wanted, variant)

    def test_each_mistake_names_its_line(self) -> None:
        for more, cause in (
            ("speed = 3", 'unknown key "speed"'),
            ("feed = 3", "already set on line 3"),
            ("dwell = 0,5", "no comma"),
            ("dwell = nan", "must be a number"),
            ("width = -3", "must be a length"),
            ("decimals = 2.5", "whole number"),
            ("origin = middle", "lower-left"),
            ("park = maybe", "yes, no"),
            ("min_feed = 9\nmax_feed = 8", "above max_feed"),
            ("G17", "expected"),
            ("header = G4 P{pause}", "unknown value"),
            ("header = (é)", "ASCII"),
            ("header = " + "G17 " * 99, "limit"),
        ):
            self.assertRegex(self.error(f"{PLAIN}{more}\n"), f"my.ini:6: .*{cause}")
        self.assertRegex(self.error(PLAIN + "[pen 2]\nwidth = 3"), "my.ini:7: unknown key")
        self.assertRegex(self.error(PLAIN + "[pens]\nfeed = 3"), "my.ini:7: unknown section")
        self.assertRegex(self.error(PLAIN + "max_power = 9\n[pen 1]\npower = 10"), "my.ini:8: .*max_power")
        self.assertRegex(self.error(PLAIN.replace("gcode", "hpgl")), "my.ini:4: .*HP-GL")

    def test_what_is_missing_is_named(self) -> None:
        for key in ("language", "feed", "tool_up", "tool_down"):
            self.assertIn(f"no {key}", self.error(PLAIN.replace(key, f"; {key}")))
        self.assertIn("no power", self.error(PLAIN.replace("M3", "M3 S{power}")))
        self.assertIn("no height", self.error(PLAIN + "width = 100"))
        self.assertIn("[device]", self.error(PLAIN.replace("[device]", "")))
        self.assertIn("not a text file", self.error(b"[device]\n\0\0\0"))

    def test_a_laser_that_could_stay_on_is_refused(self) -> None:
        for tool_up in ("G0 Z3", "M3", "G4 S0", "G0 Z3\n M5", "M5\n M4 S1", "(M5)", "M50"):
            self.assertRegex(self.error(LASER.replace("= M5", f"= {tool_up}")), "my.ini:4: .*tool_up")
        for script in ("header = M03 S1000", "pen_change = M0\n m 4", "footer = M106", "header = S5"):
            self.assertIn("turns the laser on", self.error(LASER + script))
        self.job(LASER.replace("= M5", "= M3 S0") + "header = M4 S0\n G4 S1\nfooter = M30")


main()
