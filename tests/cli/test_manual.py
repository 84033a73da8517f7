"""Every command that the help or the docs show runs, and the derived manuals match the help."""
from __future__ import annotations

import os
import re
import shutil
from pathlib import Path

from harness import BATTEN, ROOT, SAMPLES, Case, main

BUILD = Path(BATTEN).parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Manual(Case):
    def commands(self) -> list[str]:
        names = re.findall(r"^  ([a-z]+)  +\w", self.batten("--help").stdout, re.M)
        self.assertEqual(names, re.findall(r"^\| `([a-z]+)` \|", (ROOT / "docs" / "commands.md").read_text(encoding="utf-8"), re.M))
        self.assertGreater(len(names), 10)
        return names

    def options(self, command: str) -> set[str]:
        return set(re.findall(r"^  (?:-\w, |    )(--[a-z-]+)", self.batten(command, "--help").stdout, re.M))

    def run_in_samples(self, script: str) -> None:
        work = self.folder / str(len(os.listdir(self.folder)))
        shutil.copytree(SAMPLES, work, copy_function=shutil.copyfile)
        work.chmod(0o755)
        (work / "samples").symlink_to(".")
        environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}
        self.run_program("bash", "-euo", "pipefail", "-c", f"cd {work.name}\n{script}", env=environment)

    def test_the_examples_in_the_help_run(self) -> None:
        for words in ([], *([command] for command in self.commands())):
            examples = re.findall(r"^  (batten .*)", self.batten(*words, "--help").stdout, re.M)
            self.assertTrue(examples, words)
            self.run_in_samples("\n".join(examples))

    def test_the_commands_in_the_docs_run(self) -> None:
        scripts = 0
        for page in PAGES:
            blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
            shown = [block for block in blocks if re.search(r"^batten ", block, re.M)]
            with self.subTest(page.name):
                self.run_in_samples("".join(shown))
            scripts += len(shown)
        self.assertGreater(scripts, 10)

    def test_the_docs_name_only_options_that_exist(self) -> None:
        known = {"--version"}.union(*map(self.options, self.commands()))
        of_other_programs = {"--cflags", "--libs", "--noout", "--huge", "--two-opt", "--prefix", "--enable-static", "--with-hershey-fonts", "--files", "--folder"}
        for page in PAGES:
            named = set(re.findall(r"(?<![\w(-])--[a-z][a-z-]+", page.read_text(encoding="utf-8")))
            self.assertEqual(named - known - of_other_programs, set(), page.name)

    def test_links_lead_somewhere_and_the_readme_lists_every_page(self) -> None:
        for page in PAGES:
            for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text(encoding="utf-8"))

    def test_the_man_page_is_clean_and_complete(self) -> None:
        self.need("groff")
        done = self.run_program("groff", "-man", "-Tutf8", "-P-cbou", "-ww", BUILD / "batten.1")
        self.assertEqual(done.stderr, "")
        for command in self.commands():
            self.assertIn(f"batten {command}\n", done.stdout)
            self.assertEqual({name for name in self.options(command) if name not in done.stdout}, set())

    def complete(self, *words: str) -> set[str]:
        script = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _batten; echo "${COMPREPLY[@]}"'
        return set(self.run_program("bash", "-c", script, BUILD / "completion/batten", "batten", *words).stdout.split())

    def test_bash_completes_commands_options_and_values(self) -> None:
        self.assertEqual(self.complete("f"), {"flatten", "fit"})
        self.assertEqual(self.complete("flatten", "--method", ""), {"adaptive", "subdivide", "fewest"})
        self.assertEqual(self.complete("plot", "--format", "g"), {"gcode"})
        for command in self.commands():
            self.assertEqual(self.complete(command, "--"), self.options(command))

    def test_zsh_is_offered_the_same_options(self) -> None:
        self.need("zsh")
        script = '_arguments() { print -rl -- "$@" }; words=(batten $1 -); CURRENT=3; . $0'
        for command in self.commands():
            offered = self.run_program("zsh", "-fc", script, BUILD / "completion/_batten", command).stdout
            self.assertEqual(set(re.findall(r"^\*(--[a-z-]+)=?\[", offered, re.M)), self.options(command))


main()
