"""Nothing that a release declared has moved: programs built against it run without recompiling."""
from __future__ import annotations

import re
from pathlib import Path

from harness import ROOT, main
from installed import BUILD, STRICT, Installed, tool

HEADER = ROOT / "src" / "batten-cairo.h"  # which includes batten.h
RELEASES = sorted((ROOT / "tests" / "releases").glob("batten-*.h"))


def layout_facts(header: str) -> list[str]:
    """C expressions for each enum value, each size, and the place and size of each field."""
    facts = re.findall(r"^enum \{ (\w+)", header, re.M)
    for kind, body, name in re.findall(r"typedef (enum|struct) \{(.*?)\} (\w+);", header, re.S):
        facts.append(f"sizeof({name})")
        if kind == "enum":
            facts += re.findall(r"\w+", body)
            continue
        facts.append(f"_Alignof({name})")
        for field in re.findall(r"(\w+)(?:\[\d+\])*[,;]", body):
            if field != "reserved":
                facts += [f"offsetof({name}, {field})", f"sizeof((({name} *)0)->{field})"]
    return facts


def without_layouts(header: str) -> str:
    """The prototypes and the types of callbacks, which C11 lets a program repeat only unchanged."""
    return re.sub(r"typedef (enum|struct) \{.*?\} \w+;|\nenum \{.*?;|#(ifndef|define) BATTEN_H|#endif\s*$", "", header, flags=re.S)


class Compatibility(Installed):
    def compile(self, *words: str) -> None:
        cairo = self.run_program("pkg-config", "--cflags", "cairo").stdout.split()
        self.run_program(*tool("CC", "cc"), "-std=c11", *cairo, *words)

    def evaluate(self, header: Path, facts: list[str]) -> dict[str, str]:
        lines = "".join(f'printf("%zu\\n", (size_t){fact});\n' for fact in facts)
        self.write("facts.c", f'#include "{header}"\n#include <stdio.h>\nint main(void) {{\n{lines}}}\n')
        self.compile("facts.c", "-o", "facts")
        return dict(zip(facts, self.run_program("./facts").stdout.split(), strict=True))

    def test_sizes_offsets_and_enum_values_stay(self) -> None:
        self.assertTrue(RELEASES)
        for release in RELEASES:
            facts = layout_facts(release.read_text(encoding="utf-8"))
            self.assertGreater(len(facts), 300)
            now, then = self.evaluate(HEADER, facts), self.evaluate(release, facts)
            self.assertEqual([fact for fact in facts if now[fact] != then[fact]], [], release.name)

    def test_functions_keep_their_types_and_are_exported(self) -> None:
        symbols = self.run_program("nm", "-D", "--defined-only", BUILD / ".libs" / "libbatten.so.1").stdout.split()
        for release in RELEASES:
            declared = without_layouts(release.read_text(encoding="utf-8"))
            self.write("both.c", f'#include "{HEADER}"\n{declared}')
            self.compile(*STRICT, "-fsyntax-only", "both.c")
            functions = set(re.findall(r"\b(batten_\w+)\(", declared))
            self.assertGreater(len(functions), 80)
            self.assertEqual(functions - set(symbols), set(), release.name)


main()
