"""The gap between index and bound as a picture, and as a page to click on."""

import base64
import gzip
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from string import Template

from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.designs.answer import Answer
from pcdp_sat.designs.records import to_json
from pcdp_sat.support.errors import InputError

_LEGEND = {
    "optimal, at the counting bound": "#d5e5f0",
    "optimal, above it": "#2166ac",
    "open by 1": "#f4a259",
    "open by 2": "#d1402f",
    "open by 3 or more": "#67001f",
    "no design": "#888888",
}
_WIDTH, _HEIGHT, _LEFT, _TOP = 1020, 640, 56, 20
_LARGEST_CELL = 40


def _colour(cell: Answer) -> str:
    colours = list(_LEGEND.values())
    if cell.index is None:
        return colours[-1]
    if cell.index == cell.lower_bound:
        return colours[cell.index > plain_bound(cell.n, cell.m).value]
    return colours[1 + min(cell.index - cell.lower_bound, 3)]


def _rectangles(cells: Sequence[Answer]) -> Iterator[str]:
    """One path a colour, in which cell (n, m) is the unit square at (n, m)."""
    paths: dict[str, list[str]] = {}
    runs = groupby(
        enumerate(cells), lambda item: (item[1].n, item[1].m - item[0], _colour(item[1]))
    )
    for (n, _, colour), items in runs:
        run = [cell for _, cell in items]
        paths.setdefault(colour, []).append(f"M{n} {run[0].m}h1v{len(run)}h-1z")
    return (f'<path fill="{colour}" d="{"".join(steps)}"/>' for colour, steps in paths.items())


def _ticks(span: range) -> range:
    step = next(s * 10**e for e in range(9) for s in (1, 2, 5) if len(span) <= 14 * s * 10**e)
    return range(-(-span.start // step) * step, span.stop, step)


def heat_map(cells: Sequence[Answer]) -> str:
    """An SVG with n across and m upwards."""
    if not cells:
        raise InputError("there are no cells to draw")
    ns = range(cells[0].n, cells[-1].n + 1)
    ms = range(min(cell.m for cell in cells), max(cell.m for cell in cells) + 1)
    across, up = min(_WIDTH / len(ns), _LARGEST_CELL), min(_HEIGHT / len(ms), _LARGEST_CELL)
    bottom, width = _TOP + up * len(ms), _LEFT + max(across * len(ns), 640) + 20
    origin = f"{_LEFT - across * ns.start:.2f} {bottom + up * ms.start:.2f}"

    def label(x: float, y: float, text: object, anchor: str = "middle") -> str:
        return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{text}</text>'

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0f} {bottom + 100:.0f}" '
        'font-family="sans-serif" font-size="14" role="img" aria-label="Gap to the lower bound">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<g id="cells" transform="translate({origin}) scale({across:.5f} {-up:.5f})" '
        'shape-rendering="crispEdges">',
        *_rectangles(cells),
        "</g>",
        *(label(_LEFT + across * (n - ns.start + 0.5), bottom + 18, n) for n in _ticks(ns)),
        *(label(_LEFT - 6, bottom + 5 - up * (m - ms.start + 0.5), m, "end") for m in _ticks(ms)),
        label(_LEFT + across * len(ns) / 2, bottom + 38, "n"),
        label(12, (bottom + _TOP) / 2, "m"),
    ]
    for i, (meaning, colour) in enumerate(_LEGEND.items()):
        x, y = _LEFT + i // 2 * 250, bottom + 52 + i % 2 * 22
        parts.append(f'<rect x="{x}" y="{y:.1f}" width="14" height="14" fill="{colour}"/>')
        parts.append(label(x + 20, y + 12, meaning, "start"))
    return "\n".join([*parts, "</svg>", ""])


def page(cells: Sequence[Answer]) -> str:
    """One HTML file. The cells travel as compressed JSON, and the page shows them as text only."""
    details = {
        f"{cell.n},{cell.m}": [repr(cell), cell.design.sequence if cell.design else []]
        for cell in cells
    }
    packed = gzip.compress(to_json(details).encode(), compresslevel=6, mtime=0)
    optimal = sum(cell.index == cell.lower_bound for cell in cells)
    return Template(Path(__file__).with_name("page.html").read_text("utf-8")).substitute(
        summary=f"{len(cells):,} cells: {optimal:,} optimal, {len(cells) - optimal:,} open.",
        heat_map=heat_map(cells),
        details=base64.b64encode(packed).decode(),
    )
