"""Runs the built program in a scratch folder, and reports unittest's results as TAP."""
from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples"
BATTEN = os.environ.get("BATTEN", str(ROOT / "build" / "batten"))
# The same program in a host that sets the locale and can fail an allocation.
HOSTED = str(Path(BATTEN).parent / "tests" / "batten-hosted")


def svg(body: str, root: str = 'width="100mm" height="100mm" viewBox="0 0 100 100" fill="none" stroke="black"') -> str:
    """A document whose units, by default, are millimetres."""
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" {root}>\n{body}\n</svg>\n'
    )


def layer(name: str, body: str) -> str:
    return f'<g inkscape:groupmode="layer" inkscape:label="{name}">{body}</g>'


class Case(unittest.TestCase):
    """Each test has a folder of its own, in which the program runs."""

    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="batten-test-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def write(self, name: str, content: str | bytes) -> Path:
        file = self.folder / name
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return file

    def text(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def run_program(self, *words: object, status: int | None = 0, **more: Any) -> subprocess.CompletedProcess[str]:
        """Runs any program, and checks its exit status unless that is None."""
        if "input" not in more:
            more.setdefault("stdin", subprocess.DEVNULL)
        more.setdefault("stdout", subprocess.PIPE)
        argv = [str(word) for word in words]
        done = subprocess.run(
            argv, cwd=self.folder, stderr=subprocess.PIPE, encoding="utf-8", errors="replace", timeout=300, **more
        )
        self.assertNotRegex(done.stderr, r"Sanitizer|runtime error:")
        if status is not None:
            self.assertEqual(done.returncode, status, f"{' '.join(argv)}\n{done.stderr}")
        return done

    def batten(self, *words: object, status: int | None = 0, **more: Any) -> subprocess.CompletedProcess[str]:
        return self.run_program(BATTEN, *words, status=status, **more)

    def need(self, program: str) -> None:
        if not shutil.which(program):
            self.skipTest(f"{program} is not installed")


def main() -> None:
    """Runs the calling file's tests, or those whose names contain an argument. Exits with 1 if any fails."""
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{word}*" for word in sys.argv[1:]] or None
    tests = [test for suite in loader.loadTestsFromModule(sys.modules["__main__"]) for test in suite]
    print(f"1..{len(tests)}")
    failed = False
    for number, test in enumerate(tests, 1):
        result = unittest.TestResult()
        test.run(result)
        skip = f" # SKIP {result.skipped[0][1]}" if result.skipped else ""
        print(f"{'ok' if result.wasSuccessful() else 'not ok'} {number} - {test.id().split('.', 1)[1]}{skip}")
        for case, trace in result.errors + result.failures:
            print("\n".join(f"# {line}" for line in f"{case}\n{trace}".splitlines()))
        sys.stdout.flush()
        failed |= not result.wasSuccessful()
    sys.exit(failed)
