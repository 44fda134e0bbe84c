"""Where the values of a table may stand in its file, the likeliest first."""

import re
from collections.abc import Iterator, Sequence

from pcdp_sat.designs.source import Listing, Source
from pcdp_sat.reading.names import Mark, mark_of
from pcdp_sat.rewriting.brackets import bracketed_grids
from pcdp_sat.rewriting.grids import Placement, Wanted, placements_in
from pcdp_sat.rewriting.lines import delimited_grids, keyed_grid, runs
from pcdp_sat.rewriting.scanning import DIRECTIVE, Span, Text
from pcdp_sat.support.errors import InputError

DOCUMENTS = ("notation", "YAML", "JSON")


def proposals(text: Text, source: Source, wanted: Wanted) -> Iterator[list[Placement]]:
    """Each has a placement for every copy of the table that is written out."""
    if source.copies and (copies := _copies(text, [*source.parts, *source.copies], wanted)):
        yield copies
        return
    yield from ([placement] for placement in _of_parts(text, source.parts, wanted))
    if len(source.parts) == 1:
        named = _named_lists(text, source, wanted)
        yield from ([placement] for placement in _of_parts(text, named, wanted))


def _copies(text: Text, listings: Sequence[Listing], wanted: Wanted) -> list[Placement]:
    """Equal values make no copy of the table. Its name, or a word for hops, must show that."""
    found: dict[Span, tuple[str, Placement]] = {}
    for listing in listings:
        placements = _written_out(text, text.around(listing), wanted)
        if placement := next((p for p in placements if p.spans[0] not in found), None):
            found[placement.spans[0]] = listing.name.partition("~")[0], placement
    names = sorted({name for name, _ in found.values()})
    if len(names) > 1 and not all(mark_of(name) is Mark.HOPS for name in names):
        raise InputError(f"{' and '.join(names)} hold the same values, so pick one with --name")
    return [placement for _, placement in found.values()]


def _of_parts(text: Text, parts: Sequence[Listing], wanted: Wanted) -> Iterator[Placement]:
    """One list holds the whole table, or else there is one for each row."""
    if len(parts) == 1:
        yield from _written_out(text, text.around(parts[0]), wanted)
        return
    rows = wanted.rows
    if wanted.width > 1 or len(rows) != len(parts):
        rows = [part.rows[0] for part in parts]
    spans: dict[Span, None] = {}
    for part, row in zip(parts, rows, strict=True):
        found = _written_out(text, text.around(part), Wanted([row], 1, wanted.has_end_marker))
        if not (placement := next((p for p in found if p.spans[0] not in spans), None)):
            return
        spans |= dict.fromkeys(placement.spans)
    if parts and len(spans) == len(wanted.values):
        yield Placement(list(spans))


def _named_lists(text: Text, source: Source, wanted: Wanted) -> list[Listing]:
    """Those that the table only refers to, as `hops = HOP_LIST` and `links = [north, south]` do."""
    whole = source.parts[0]
    known = {other.name: other for other in source.listings if other.rows and other.name}
    known.pop(whole.name, None)
    words = re.findall(r"\w+", text.code_at(text.lines(whole.line, whole.last_line or whole.line)))
    named = [known[word] for word in words if word in known]
    if same := [other for other in named if list(other.rows) == list(whole.rows)]:
        return same[:1]
    has_a_row_each = [other.rows[0] for other in named] == list(whole.rows)
    return named if has_a_row_each and len(named) == len(wanted.rows) else []


def _written_out(text: Text, region: Span, wanted: Wanted) -> Iterator[Placement]:
    for placement in _candidates(text, region, wanted):
        start, end = min(placement.spans).start, max(placement.spans).end
        # In another configuration, other values lie between two directives.
        if DIRECTIVE not in text.code_at(Span(start, end)):
            yield placement


def _candidates(text: Text, region: Span, wanted: Wanted) -> Iterator[Placement]:
    is_program = text.language not in DOCUMENTS
    bare = () if wanted.is_in_columns else runs(text, region, wanted, is_program)
    if text.language == "notation":  # its brackets may hold more than values, such as a ring
        yield from bare
    if is_program or re.search(r"[\[{(]", text.code_at(region)):
        for grid in bracketed_grids(text, region):
            yield from placements_in(grid, text, wanted)
    if text.language != "notation":
        yield from bare
    if wanted.is_in_columns and text.language == "YAML":
        yield from placements_in(keyed_grid(text, region), text, wanted)
    elif wanted.is_in_columns and not is_program:
        for grid in delimited_grids(text, region):
            yield from placements_in(grid, text, wanted)
