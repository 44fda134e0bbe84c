"""The gap between index and bound as a picture, and as a page to click on."""

import base64
import gzip
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from string import Template

from pcdp_sat.designs.answer import CellAnswer, request_of
from pcdp_sat.designs.records import to_json
from pcdp_sat.shipped.known import best_bound
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.sequences import answer_stamp
from pcdp_sat.writing.text import joined

_AT_COUNTING_BOUND = "#d5e5f0"
_ABOVE_COUNTING_BOUND = "#2166ac"
_OPEN_BY = {1: "#f4a259", 2: "#d1402f", 3: "#67001f"}
_NO_DESIGN = "#888888"
_LEGEND = {
    "optimal, at the counting bound": _AT_COUNTING_BOUND,
    "optimal, above it": _ABOVE_COUNTING_BOUND,
    "open by 1": _OPEN_BY[1],
    "open by 2": _OPEN_BY[2],
    "open by 3 or more": _OPEN_BY[3],
    "no design": _NO_DESIGN,
}
_WORDS = (
    "Atlas of &rho;(n, m)",
    "&rho;(n, m) is the least index of a partition of Z<sub>n</sub> into m blocks.",
)
_WORDS_FOR_SETS = (
    "Sets of hop sequences",
    "The index of K sequences of length n on m channels is the most slots in which one agrees "
    "with a cyclic shift of another, or of itself.",
)
_WIDTH, _HEIGHT = 1020, 640
_LEFT, _TOP = 56, 20
_MOST_TICKS = 14
_LARGEST_CELL = 40


def by_count(cells: Sequence[CellAnswer]) -> dict[int, list[CellAnswer]]:
    """No cells at all are an empty table of single sequences."""
    layers: dict[int, list[CellAnswer]] = {}
    for cell in cells:
        layers.setdefault(cell.count, []).append(cell)
    return dict(sorted(layers.items())) or {1: []}


def has_sets(cells: Sequence[CellAnswer]) -> bool:
    return any(cell.count > 1 for cell in cells)


def _colour(cell: CellAnswer) -> str:
    if cell.index is None:
        return _NO_DESIGN
    if cell.index > cell.lower_bound:
        return _OPEN_BY[min(cell.index - cell.lower_bound, 3)]
    if cell.index > best_bound(request_of(cell), use_atlas=False).value:
        return _ABOVE_COUNTING_BOUND
    return _AT_COUNTING_BOUND


def _rectangles(cells: Sequence[CellAnswer]) -> Iterator[str]:
    """One path a colour, in which cell (n, m) is the unit square at (n, m)."""

    def run_of(item: tuple[int, CellAnswer]) -> tuple[int, int, str]:
        """It stays the same while m goes up by one, in one column and in one colour."""
        position, cell = item
        return cell.n, cell.m - position, _colour(cell)

    paths: dict[str, list[str]] = {}
    for (n, _, colour), items in groupby(enumerate(cells), run_of):
        run = [cell for _, cell in items]
        paths.setdefault(colour, []).append(f"M{n} {run[0].m}h1v{len(run)}h-1z")
    return (f'<path fill="{colour}" d="{"".join(steps)}"/>' for colour, steps in paths.items())


def _ticks(span: range) -> range:
    round_steps = (digit * 10**power for power in range(9) for digit in (1, 2, 5))
    step = next(step for step in round_steps if len(span) <= _MOST_TICKS * step)
    first_multiple = (span.start + step - 1) // step * step
    return range(first_multiple, span.stop, step)


def heat_map(cells: Sequence[CellAnswer]) -> str:
    """An SVG with n across and m upwards."""
    if not cells:
        raise InputError("there are no cells to draw")
    if len(counts := list(by_count(cells))) > 1:
        raise InputError(f"a picture shows one count, so choose among {joined(counts, ', ')}")
    ns = range(min(cell.n for cell in cells), max(cell.n for cell in cells) + 1)
    ms = range(min(cell.m for cell in cells), max(cell.m for cell in cells) + 1)
    across = min(_WIDTH / len(ns), _LARGEST_CELL)
    up = min(_HEIGHT / len(ms), _LARGEST_CELL)
    bottom = _TOP + up * len(ms)
    width = _LEFT + max(across * len(ns), 640) + 20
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
    if counts != [1]:
        parts.append(label(_LEFT, _TOP - 6, f"K = {counts[0]}", "start"))
    for i, (meaning, colour) in enumerate(_LEGEND.items()):
        column, row = divmod(i, 2)
        x = _LEFT + column * 250
        y = bottom + 52 + row * 22
        parts.append(f'<rect x="{x}" y="{y:.1f}" width="14" height="14" fill="{colour}"/>')
        parts.append(label(x + 20, y + 12, meaning, "start"))
    return "\n".join([*parts, "</svg>", ""])


def page(cells: Sequence[CellAnswer]) -> str:
    """One HTML file. The cells travel as compressed JSON, and the page shows them as text only."""
    details: dict[str, list[object]] = {
        joined([cell.n, cell.m, cell.count] if cell.count > 1 else [cell.n, cell.m], ","): [
            repr(cell),
            cell.design.array.tolist() if cell.design else [],
            answer_stamp(cell),
        ]
        for cell in cells
    }
    packed = gzip.compress(to_json(details).encode(), compresslevel=6, mtime=0)
    optimal = sum(cell.index == cell.lower_bound for cell in cells)
    layers = by_count(cells)
    title, meaning = _WORDS_FOR_SETS if has_sets(cells) else _WORDS
    return Template(Path(__file__).with_name("page.html").read_text("utf-8")).substitute(
        title=title,
        meaning=meaning,
        summary=f"{len(cells):,} cells: {optimal:,} optimal, {len(cells) - optimal:,} open.",
        heat_maps="".join(
            f'<template id="map-{count}">{heat_map(layer)}</template>\n'
            for count, layer in layers.items()
        ),
        choice="" if has_sets(cells) else " hidden",
        counts="".join(f"<option>{count}</option>" for count in layers),
        details=base64.b64encode(packed).decode(),
    )
