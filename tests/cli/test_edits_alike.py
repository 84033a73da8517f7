"""Every edit, with random options on a random decorated document, leaves the picture as librsvg drew it.
SEEDS sets the number of documents, and FIRST_SEED the first."""
from __future__ import annotations

import cmath
import math
import os
import random
import re

from harness import Case, main, svg
from likeness import WIDTH, draw, unlike_pixels

SIDE = 80
STOPS = '<stop stop-color="{}"/><stop offset="1" stop-color="{}"/>'
BOX, USER = '="objectBoundingBox"', '="userSpaceOnUse"'
# The first two gradients have the same mean colour.
DEFS = f"""<defs>
<linearGradient id="across" gradientUnits{USER} x2="80">{STOPS.format("red", "blue")}</linearGradient>
<linearGradient id="back" gradientUnits{USER} x2="80">{STOPS.format("blue", "red")}</linearGradient>
<linearGradient id="boxed">{STOPS.format("lime", "black")}</linearGradient>
<radialGradient id="borrowed" xlink:href="#boxed"/>
<linearGradient id="swatch"><stop stop-color="teal"/></linearGradient>
<pattern id="tiles" width="0.5" height="1"><rect width="80" height="80" fill="purple"/></pattern>
<clipPath id="disc"><circle cx="40" cy="40" r="25"/></clipPath>
<clipPath id="half" clipPathUnits{BOX}><rect y="-20" width="0.6" height="40"/></clipPath>
<mask id="left" maskUnits{USER}><rect width="45" height="80" fill="white" stroke="none"/></mask>
<mask id="wide" y="-20" height="40"><rect width="80" height="45" fill="white" stroke="none"/></mask>
<filter id="shadow" filterUnits{USER}><feOffset dx="4" dy="4"/></filter>
<filter id="blur" y="-20" height="40"><feGaussianBlur stdDeviation="1"/></filter>
<marker id="dot" overflow="visible" markerUnits{USER}><circle r="3" fill="orange" stroke="none"/></marker>
<marker id="arrow" overflow="visible" markerUnits{USER} orient="auto"><path d="M0 -2L4 0L0 2Z" fill="red" stroke="none"/></marker>
</defs>"""
PAINTS = ["black", "black", "red", "blue", *(f"url(#{name})" for name in "across back boxed borrowed swatch tiles".split())]
EFFECTS = [
    *(f'clip-path="url(#{name})"' for name in ("disc", "half")),
    *(f'mask="url(#{name})"' for name in ("left", "wide")),
    *(f'filter="url(#{name})"' for name in ("shadow", "blur")),
    'style="mix-blend-mode:difference"',
]
TRIMMINGS = [
    'marker-end="url(#arrow)"', 'marker-start="url(#dot)"', 'stroke-dasharray="7 5"', 'stroke-dasharray="7 1 1 5"',
    'stroke-dasharray="7 5" stroke-dashoffset="6"', 'fill="gold"', 'visibility="hidden"',
]  # fmt: skip


def spell(points: list[complex]) -> str:
    return " ".join(f"{p.real:.3f} {p.imag:.3f}" for p in points)


def random_pieces(dice: random.Random, kinked: bool) -> list[list[complex]]:
    """Gentle arcs or level lines that follow each other, drawn with a slight shake."""
    level = not kinked and dice.random() < 0.4
    at = complex(dice.randint(10, 45), dice.randint(20, 60))
    heading = 0 if level else cmath.phase(40 + 40j - at) + dice.uniform(-0.5, 0.5)
    pieces = []
    for _ in range(dice.randint(1, 4)):
        bend, shake = (0 if level else dice.uniform(-0.1, 0.1)), dice.choice([0, 0.06, 0.06])
        points = [at]
        for _ in range(dice.randint(3, 7)):
            heading += bend
            at += cmath.rect(2.5, heading)
            points.append(at + 1j * dice.uniform(-shake, shake))
        pieces.append(points[:-1] + [at])
        at += dice.choice([0, 0, 0.2 * cmath.rect(1, heading + dice.choice([0, 1.5, 3]))])
        heading += dice.choice([-1, 1]) * dice.uniform(1, 2.6) if kinked else 0
    return [piece[::-1] if dice.random() < 0.15 else piece for piece in pieces]


def element_of(dice: random.Random, points: list[complex], attributes: str) -> str:
    kind, transform = dice.random(), ""
    if dice.random() < 0.15:
        points, transform = [(p - 5) * -1j for p in points], ' transform="translate(5) rotate(90)"'
    if kind < 0.15:
        a, b = points[0], points[-1]
        return f'<line x1="{a.real:.3f}" y1="{a.imag:.3f}" x2="{b.real:.3f}" y2="{b.imag:.3f}" {attributes}{transform}/>'
    if kind < 0.4:
        return f'<path d="M{spell(points[:1])}C{spell([points[1], *points[-2:]])}" {attributes}{transform}/>'
    return f'<polyline points="{spell(points)}" {attributes}{transform}/>'


def random_obstacle(dice: random.Random, at: complex) -> str:
    x, y = round(at.real), round(at.imag)
    return dice.choice([
        f'<rect x="{x - 5}" y="{y - 5}" width="10" height="10" rx="2" fill="{dice.choice(["gold", "url(#boxed)"])}" stroke="none"/>',
        f'<circle cx="{x}" cy="{y}" r="4" stroke="cyan" stroke-width="4"/>',
        f'<text x="{x - 6}" y="{y + 6}" font-size="24" font-weight="bold" fill="green" stroke="none">H</text>',
    ])  # fmt: skip


def random_stroke(dice: random.Random, name: str) -> list[str]:
    """Elements in painting order. Butt and square ends at a kink are thin, since a link fills the notch between them."""
    cap, kinked = dice.choice(["round", "round", "butt", "square"]), dice.random() < 0.4
    width = dice.choice([1, 1.5] if kinked and cap != "round" else [1, 3, 4])
    pen = f'stroke-width="{width}" stroke-linecap="{cap}" stroke-linejoin="{dice.choice(["miter", "miter", "round", "bevel"])}"'
    paint, shared = dice.choice(PAINTS), dice.choice(TRIMMINGS + 20 * [""])
    pieces = random_pieces(dice, kinked)
    if dice.random() < 0.2:
        data = "".join(f"M{spell(piece)}" for piece in pieces)
        clone = f'<use xlink:href="#{name}" y="9" {dice.choice(TRIMMINGS[2:] + EFFECTS)}/>'
        return [f'<path id="{name}" d="{data}" stroke="{paint}" {pen} {shared}/>'] + [clone] * (dice.random() < 0.4)
    elements = []
    for piece in pieces:
        own = shared or dice.choice(TRIMMINGS + EFFECTS + 40 * [""])
        element = element_of(dice, piece, f'stroke="{dice.choice(PAINTS + 50 * [paint])}" {pen} {own}')
        wrapper = dice.choice(['<g opacity="0.4">{}</g>', '<svg width="40" height="80">{}</svg>', "<g>{}</g>"] + 20 * ["{}"])
        if dice.random() < 0.2:
            elements.append(random_obstacle(dice, dice.choice(dice.choice(pieces))))
        elements.append(wrapper.format(element))
    return elements


def random_document(dice: random.Random) -> str:
    layers = []
    for layer in "AB":
        elements: list[str] = []
        for number in range(3):
            stroke = random_stroke(dice, f"{layer}{number}")
            if dice.random() < 0.25:
                stroke = [f'<g {dice.choice(EFFECTS)}>{"".join(stroke)}</g>']
            elements += stroke
        if dice.random() < 0.3:
            dice.shuffle(elements)
        layers.append(f'<g inkscape:groupmode="layer" inkscape:label="{layer}">\n' + "\n".join(elements) + "\n</g>")
    return svg(DEFS + "\n".join(layers), f'width="{SIDE}mm" height="{SIDE}mm" viewBox="0 0 {SIDE} {SIDE}" fill="none"')


def random_edits(dice: random.Random) -> list[list[object]]:
    def maybe(*words: object, chance: float = 0.5) -> list[object]:
        return list(words) if dice.random() < chance else []

    def tolerance() -> list[object]:
        return ["-t", dice.choice([0.05, 0.15, 0.3])]

    def gap() -> list[object]:
        return maybe("--gap", dice.choice([0, 0.3, 0.3]), chance=0.85)

    edits: list[list[object]] = [
        ["smooth", *tolerance(), *gap(), *maybe("--continuity", dice.choice(["g1", "c1", "c2"]))],
        ["join", *gap(), "--continuity", dice.choice(["g1", "g1", "c1", "c2"]), *maybe("--corner-angle", 10)],
        dice.choice([
            ["flatten", *tolerance(), "--method", dice.choice(["adaptive", "subdivide", "fewest", "fewest"])],
            ["fit", *tolerance()],
        ]),
    ]  # fmt: skip
    return [edit + maybe("--layer", dice.choice("AB"), chance=0.15) for edit in edits]


def seeds() -> range:
    first = int(os.environ.get("FIRST_SEED", 0))
    return range(first, first + int(os.environ.get("SEEDS", 6)))


class EditsAlike(Case):
    def check(self, seed: int, document: str, edits: list[list[object]]) -> None:
        self.write("in.svg", document)
        before = draw(self, "in.svg")
        for edit in edits:
            with self.subTest(seed=seed, edit=edit):
                said = self.batten(*edit, "in.svg", "-o", "out.svg").stderr
                # A join has no tolerance, so it is held to what it reports.
                moved = max([0.5, *map(float, re.findall(r"moved by up to (\S+) mm", said))])
                wrong = unlike_pixels(before, draw(self, "out.svg"), 1 + math.ceil(moved * WIDTH / SIDE))
                # A sliver between two shapes may close within the tolerance, so only patches count.
                patches = [(x, y) for x, y in wrong if {(x + 1, y), (x, y + 1), (x + 1, y + 1)} <= set(wrong)]
                self.assertEqual(patches[:8], [], said)

    def test_random_edits_of_decorated_documents(self) -> None:
        for seed in seeds():
            dice = random.Random(seed)
            self.check(seed, random_document(dice), random_edits(dice))

    def test_outlines_of_decorated_documents(self) -> None:
        """Without the paints that stretch with a bounding box."""
        for seed in seeds():
            document = re.sub(r"url\(#(boxed|borrowed|tiles)\)", "green", random_document(random.Random(seed)))
            document = document.replace("<text ", '<text font-family="DejaVu Sans" ')  # librsvg has another default
            self.check(seed, document, [["outline"], ["outline", "--weld"]])


main()
