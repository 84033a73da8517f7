"""Runs every job over a folder of real SVG files, and lists the runs that crash, fail or are slow."""
from __future__ import annotations

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

CLIP_ART = Path("/usr/share/openclipart/svg")
PLOT = "plot --paper A4 --fit"
JOBS = (
    "smooth -o out.svg",
    "smooth -t 0.2 -o out.svg",
    "flatten -o out.svg",
    "join -o out.svg",
    "centerline -o out.svg",
    "outline -o out.svg",
    "outline --weld --offset 0.5 -o out.svg",
    f"{PLOT} --hide --hatch 1.5 --text stroke --arcs -o out.gcode",
    f"{PLOT} --device grbl-laser --kerf 0.2 --dedupe -o out.gcode",
    "preview -o out.png",
    "preview -o out.pdf",
    "convert -o out.eps",
)
# A job on one thread may take this many seconds of CPU, and as many again for each 100 KB.
SECONDS = 2
# A run that takes this many times as long is stopped.
PATIENCE = 5


@dataclass(frozen=True)
class Run:
    status: int  # below 0 for a signal
    seconds: float
    said: str

    @property
    def crashed(self) -> bool:
        return self.status < 0 or "Sanitizer" in self.said or "runtime error:" in self.said


@dataclass(frozen=True)
class Program:
    file: Path
    threads: int
    slowdown: float


def run(batten: Program, job: str, file: Path, most_seconds: float) -> Run:
    command, *options = job.split()
    limited = ["sh", "-c", f'ulimit -t {int(most_seconds) + 1} && exec "$@"', "sh"]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as said:
        argv = [*limited, str(batten.file), command, str(file), *options, "-q", "--jobs", str(batten.threads)]
        with subprocess.Popen(argv, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=said) as child:
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        said.seek(0)
        return Run(child.returncode, usage.ru_utime + usage.ru_stime, said.read().decode(errors="replace"))


def cause(done: Run) -> str:
    lines = done.said.splitlines() or [f"status {done.status}"]
    return next((line for line in lines if "SUMMARY" in line or "runtime error:" in line), lines[-1])


def sweep(batten: Program, jobs: list[str], file: Path) -> list[tuple[str, str]]:
    """The kind and the description of each finding. A file that cannot be read is no fault of a job."""
    allowed = batten.slowdown * SECONDS * (1 + file.stat().st_size / 100e3)
    read = run(batten, "info", file, PATIENCE * allowed)
    if read.status and not read.crashed:
        return [("unread", cause(read))]
    findings = []
    for job in jobs:
        done = run(batten, job, file, PATIENCE * allowed)
        if done.seconds > allowed:
            findings.append(("slow", f"{file}: {job}: {done.seconds:.1f} s of {allowed:.1f}"))
        elif done.status:
            findings.append(("crashed" if done.crashed else "failed", f"{file}: {job}: {cause(done)}"))
    return findings


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("batten", type=Path, help="the program")
    parser.add_argument("--folder", type=Path, default=CLIP_ART, help="default: Debian's openclipart-svg")
    parser.add_argument("--files", default="200", help="how many to draw at random, or 'all' (default: 200)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="run the jobs that match this regular expression")
    parser.add_argument("--slowdown", type=float, default=1, help="of the build, such as 20 under the sanitizers")
    parser.add_argument("--threads", type=int, default=1, help="for each run")
    parser.add_argument("--workers", type=int, default=os.cpu_count(), help="runs at a time")
    options = parser.parse_args()

    files = sorted(file.resolve() for file in options.folder.rglob("*.svg") if not file.is_symlink())
    if not files:
        parser.error(f"there is no SVG file in {options.folder}; install openclipart-svg, or give --folder")
    if options.files != "all":
        files = random.Random(options.seed).sample(files, min(int(options.files), len(files)))
    jobs = [job for job in JOBS if re.search(options.only, job)]
    counts = dict.fromkeys(("crashed", "failed", "slow", "unread"), 0)
    batten = Program(options.batten.resolve(), options.threads, options.slowdown)
    with ThreadPoolExecutor(options.workers) as pool:
        for findings in pool.map(partial(sweep, batten, jobs), files):
            for kind, description in findings:
                counts[kind] += 1
                print(f"{kind}: {description}", flush=True)
    print(f"{len(jobs)} jobs on {len(files)} files: " + ", ".join(f"{count} {kind}" for kind, count in counts.items()))
    return int(any(count for kind, count in counts.items() if kind != "unread"))


if __name__ == "__main__":
    sys.exit(main())
