"""Compares how librsvg draws two documents."""
from __future__ import annotations

from harness import Case
from oracle import Picture

WIDTH = 160
# Of 255. Antialiasing and a gradient's drift stay below it.
SLACK = 48


def draw(case: Case, name: str, width: int = WIDTH) -> Picture:
    case.need("rsvg-convert")
    case.run_program("rsvg-convert", "-w", width, "-b", "white", name, "-o", "drawn.png")
    return Picture(case.folder / "drawn.png")


def mean_change(case: Case, width: int) -> float:
    """From in.svg to out.svg."""
    return draw(case, "in.svg", width).difference(draw(case, "out.svg", width))


def unlike_pixels(first: Picture, second: Picture, reach: int) -> list[tuple[int, int]]:
    """Those of either whose colour is outside the range that the other has within `reach` pixels."""
    step, found = first.step, set()
    assert (first.width, first.height, step) == (second.width, second.height, second.step)
    for y, (row, other_row) in enumerate(zip(first.rows, second.rows)):
        for i in (i for i in range(len(row) if row != other_row else 0) if abs(row[i] - other_row[i]) > SLACK):
            x, channel = divmod(i, step)
            columns = slice(max(x - reach, 0) * step + channel, (x + reach + 1) * step, step)
            for value, picture in ((row[i], second), (other_row[i], first)):
                near = b"".join(line[columns] for line in picture.rows[max(y - reach, 0) : y + reach + 1])
                if not min(near) - SLACK <= value <= max(near) + SLACK:
                    found.add((x, y))
    return sorted(found)
