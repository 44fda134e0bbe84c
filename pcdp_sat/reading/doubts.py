"""What is said of a table that was read, where the file leaves room for doubt."""

import re
import shlex
from dataclasses import replace

from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.table import Table
from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.languages import NOT_PROGRAMS
from pcdp_sat.reading.text import one_line
from pcdp_sat.support.errors import InputError

_USUAL_END_MARKERS = (0, -1, 0xFF, 0xFFFF)
_MAY_BE_A_BLOCK = (
    "one set in braces may be a block, such as a difference set. It was measured as a sequence of "
    "hops, which says nothing about its differences. --as sequence confirms that reading"
)


def with_doubts(table: Table, chosen: Candidate, hints: Hints, text: str = "") -> Table:
    """Mark a table that is only a guess, and remark on what its values could also mean."""
    assert table.source
    # Among mathematicians' files, being a partition marks a list well enough.
    is_mathematics = table.source.language in ("notation", "Sage") or chosen.parts
    layouts = ("sequence", "set") if is_mathematics else ("sequence", "set", "blocks")
    if table.layout not in layouts or "kind" in table.claims:
        return table
    if (marker := _possible_end_marker(table, hints)) is not None:
        remark = (
            f"the last value, {marker}, comes nowhere else, and was taken for a hop. If it ends "
            f"the list, use --end-marker {marker}. If not, --length {len(table.rows[0])} says so"
        )
        source = replace(table.source, possible_end_marker=marker)
        table = replace(table, source=source, remarks=(*table.remarks, remark))
    if _may_be_a_block(table, hints, text):
        table = replace(table, remarks=(*table.remarks, _MAY_BE_A_BLOCK))
    return _as_guess(table, chosen) if _is_guess(table, chosen, hints) else table


def _is_guess(table: Table, chosen: Candidate, hints: Hints) -> bool:
    """Is the table only a guess? It is not if an option or its name marks it, or it is the file."""
    is_picked = hints.selects or (hints.column and chosen.is_from_columns)
    if is_picked or any(part.mark for part in chosen.parts or [chosen]):
        return False
    is_labelled = any(part.is_named or part.heading for part in chosen.parts or [chosen])
    is_in_program = table.source and table.source.language not in NOT_PROGRAMS
    return is_labelled or bool(is_in_program and not table.is_whole_file)


def _as_guess(table: Table, chosen: Candidate) -> Table:
    if chosen.heading:
        name, option = f"column {chosen.heading!r}", f"--column {shlex.quote(chosen.heading)}"
    elif chosen.is_named:
        name, option = chosen.full_name, f"--name {shlex.quote(chosen.full_name)}"
    else:
        name, option = f"the list on line {chosen.line}", f"--line {chosen.line}"
    if chosen.size == 1:
        raise InputError(
            one_line(f"the file has no table: {name} has one value. If that is it, use {option}")
        )
    remark = f"this is a guess: nothing marks {name} as hops, but nothing else in the file fits"
    if not chosen.parts:
        remark += f". {option} confirms it"
    remarks = (one_line(remark), *table.remarks)
    return replace(table, how=f"{table.how}, as a guess", remarks=remarks, is_guess=True)


def _possible_end_marker(table: Table, hints: Hints) -> Number | None:
    """Return a usual end marker, if it ends each sequence of a program and comes nowhere else."""
    assert table.source
    is_told = hints.end_marker is not None or hints.length or table.layout == "blocks"
    if is_told or table.source.language in (*NOT_PROGRAMS, "JSON", "binary"):
        return None
    last = table.rows[0][-1]
    marker, *others = set(table.tuples[int(last)]) if table.tuples else [last]
    if marker not in _USUAL_END_MARKERS or others:
        return None
    return marker if all(row.count(last) == 1 and row[-1] == last for row in table.rows) else None


def _may_be_a_block(table: Table, hints: Hints, text: str) -> bool:
    assert table.source
    if hints.layout or table.layout != "sequence":
        return False
    is_mathematics = table.source.language in ("notation", "Python")
    is_in_braces = is_mathematics and re.search(r"(\{|\\lbrace)\s*\d", text) and "[" not in text
    return bool(is_in_braces) and len(set(table.rows[0])) == len(table.rows[0])
