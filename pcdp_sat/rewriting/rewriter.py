"""The files of one table or set, and what they become with another in its place."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from pcdp_sat.designs.answer import Answer, SetAnswer
from pcdp_sat.designs.channels import Number, listed_hops
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.measure import recorded_measure
from pcdp_sat.designs.options import recorded_options
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.source import Edit, Source
from pcdp_sat.designs.table import Table, hop_table, shares_of
from pcdp_sat.problems.choice import table_problem
from pcdp_sat.problems.pipeline import blank_answer
from pcdp_sat.problems.sets import fixed_sequences
from pcdp_sat.support.errors import InputError, RunError
from pcdp_sat.writing.destinations import check_destination, is_stream
from pcdp_sat.writing.files import write_files

if TYPE_CHECKING:
    from pcdp_sat.rewriting.editing import EditableFile


class Rewriter:
    """It does no work until it is asked for something."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._members, self._shares = zip(*shares_of(table), strict=True)
        self._sources: list[Source] = [member.source for member in self._members]
        self.paths = [source.path for source in self._sources]

    @classmethod
    def of(cls, given: object) -> "Rewriter | None":
        """None for a table that came from no file."""
        return cls(given) if isinstance(given, Table) and (given.source or given.members) else None

    @cached_property
    def _files(self) -> list["EditableFile"]:
        from pcdp_sat.rewriting.editing import EditableFile  # it loads the checks of claims

        files = []
        for member, source in zip(self._members, self._sources, strict=True):
            with _refusing(source):
                files.append(EditableFile(member))
        return files

    def remarks(self) -> list[str]:
        return list(dict.fromkeys(remark for file in self._files for remark in file.remarks))

    def commented_places(self) -> dict[tuple[int, int], int]:
        """The slots of each sequence that a comment keeps from changing, with its line."""
        places: dict[tuple[int, int], int] = {}
        for file, share in zip(self._files, self._shares, strict=True):
            if file.table.layout != "blocks":
                n = len(file.table.rows[0])
                places |= {(share[hop // n], hop % n): line for hop, line in file.held.items()}
        return places

    def possible_end_marker(self) -> Number | None:
        """Return the value that looks as if it ends the list in every file, if there is one."""
        first, *others = {source.possible_end_marker for source in self._sources}
        return None if others else first

    def edits(self, answer: Answer | SetAnswer) -> list[Edit]:
        rows, edits = hop_table(answer).hops, []
        if (marker := self.possible_end_marker()) is not None:
            self._check_only_last(marker, rows)
        for file, share in zip(self._files, self._shares, strict=True):
            table, source, own = file.table, file.source, rows[share.start : share.stop]
            alone = answer
            if len(self._files) > 1 and file.is_own:
                alone = replace(_answer_for(own, table), tuples=answer.tuples)
            with _refusing(source):
                data = file.with_hops(_as_listed(own, table, answer), alone)
            edits.append(Edit(source.path, source.data, data))
        return edits

    def _check_only_last(self, marker: Number, rows: list[list[Number]]) -> None:
        last, n = self._table.rows[0][-1], len(rows[0])
        if any(last in row[:-1] for row in rows):
            with _refusing(self._sources[0]):
                raise InputError(
                    f"{marker} may end the list, and the new table has it earlier. "
                    f"Give --end-marker {marker}, or --length {n} if it is a hop"
                )

    def check_writable(self) -> None:
        for path in self.paths:
            if path == "-" or is_stream(Path(path)):
                raise InputError(f"{path} is no file that can be changed in place")
            check_destination(Path(path))
        files = {(status.st_dev, status.st_ino) for status in map(os.stat, self.paths)}
        if len(files) < len(self.paths):
            raise InputError("a file is given twice, and can hold only one of its new tables")

    def write(self, answer: Answer | SetAnswer) -> None:
        edits = [edit for edit in self.edits(answer) if edit.new != edit.old]
        for edit in edits:
            if Path(edit.path).read_bytes() != edit.old:
                raise RunError(f"{edit.path} has changed since it was read, so it is left as it is")
        write_files({Path(edit.path): edit.new for edit in edits})


def _answer_for(rows: Sequence[Sequence[Number]], old: Table) -> Answer | SetAnswer:
    """Of one file's share of a set. It goes on recording what it did, if that still holds."""
    table = hop_table(Table("set" if old.layout == "set" else "sequence", rows))
    n, recorded = table.design.n, recorded_options(old.claims.get("constraints") or {})
    options = {
        keyword: value for keyword, value in recorded.items() if table.meets({keyword: value})
    }
    options |= {"channels": table.channels, **recorded_measure(old.claims, n).to_json()}
    against = fixed_sequences(old.claims.get("against") or (), n)
    request = Request.of(n, None, options, len(rows) if table.is_set else None, against)
    problem = table_problem(request).by_measure(None)
    answer: Answer | SetAnswer = blank_answer(problem, table.design, "improved as part of a set")
    return answer


@contextmanager
def _refusing(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(
            f"the table in {source.path} cannot be rewritten safely: {error}. Nothing is changed. "
            "Another --format, without --in-place, gives the new table by itself"
        ) from None


def _as_listed(
    rows: Sequence[Sequence[Number]], old: Table, answer: Answer | SetAnswer
) -> list[tuple[Number, ...]]:
    if old.layout != "blocks":
        return listed_hops(rows, answer.tuples)
    design = hop_table(rows[0]).design
    assert isinstance(design, Design)
    if design == old.design:
        return listed_hops(old.rows)
    if list(map(len, design.blocks)) != list(map(len, old.rows)):
        raise InputError("it lists blocks, and the new ones have other sizes")
    zero = 0 if any(0 in block for block in old.rows) else design.n  # as GAP counts from 1
    return listed_hops(sorted(point or zero for point in block) for block in design.blocks)
