"""One file, with the places of its table's values."""

import random
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from pcdp_sat.claims.verify import verify
from pcdp_sat.designs.answer import Answer, SetAnswer
from pcdp_sat.designs.channels import as_tuples, listed_hops
from pcdp_sat.designs.source import Listing
from pcdp_sat.designs.table import Table
from pcdp_sat.reading.loading import reloaded
from pcdp_sat.reading.text import one_line
from pcdp_sat.rewriting.claims import new_header, new_record
from pcdp_sat.rewriting.column_notes import ColumnNotes
from pcdp_sat.rewriting.comment_notes import CommentNotes
from pcdp_sat.rewriting.grids import Placement, Wanted
from pcdp_sat.rewriting.notes import Hop, Notes
from pcdp_sat.rewriting.placing import proposals
from pcdp_sat.rewriting.scanning import DIRECTIVE, Text
from pcdp_sat.rewriting.spelling import Spellings
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.text import joined

_MOST_PROPOSALS = 40


def _shape(table: Table) -> tuple[str, list[int]]:
    return table.layout, list(map(len, table.rows))


class EditableFile:
    """Every method, and making one, raises `InputError` with the cause if that is not safe."""

    def __init__(self, table: Table) -> None:
        assert table.source
        self.table, self.source = table, table.source
        if self.source.language == "binary":
            raise InputError("it is not text")
        if change := self.source.certain_change:
            raise InputError(f"the program does not use the table as it is written: {change}")
        self.hops = listed_hops(table.rows, table.tuples)
        self._text = Text(self.source.data, self.source.language)
        self.is_own = "format_version" in table.claims and "kind" in table.claims
        self.remarks: list[str] = []
        self._copies: list[Spellings] = []
        self._notes: list[Notes] = []
        is_written_anew = self.is_own and "is_record" in table.claims
        for copy, placement in () if is_written_anew else self._located():
            self._copies.append(copy)
            comments = CommentNotes(self._text, copy.extents, self.hops, len(table.rows[0]))
            self._check_is_one_sequence(comments.labelled_rows)
            self._notes += (
                comments,
                ColumnNotes(self._text, copy.extents, self.hops, placement.records),
            )
        self.held = {hop: line for notes in self._notes for hop, line in notes.held.items()}
        """The hops that a note keeps from changing, each with its line."""
        self.remarks += (remark for notes in self._notes for remark in notes.remarks)
        if "index" in table.claims and not self.is_own:
            self.remarks.append("the index that the file states stays as it is")

    def _check_is_one_sequence(self, labelled_rows: int) -> None:
        is_told = self.source.options.get("layout") or self.is_own
        if labelled_rows and self.table.layout == "sequence" and not is_told:
            raise InputError(
                f"its comments label {labelled_rows} rows of equal length, and values would move "
                f"between those. If each is a sequence, use --as set --count {labelled_rows}. "
                "If they are one, use --as sequence"
            )

    def _located(self) -> list[tuple[Spellings, Placement]]:
        width = len(self.hops[0])
        rows = self.table.rows
        if self.table.tuples:
            rows = [[x for hop in row for x in hop] for row in as_tuples(rows, self.table.tuples)]
        wanted = Wanted(rows, width, self.source.end_marker is not None, self.source.has_columns)
        # The places are the right ones if the hops can be shuffled there.
        probe = random.Random(0).sample(self.hops, len(self.hops))
        if probe == self.hops:
            probe = [*probe[1:], probe[0]]
        for placements in islice(proposals(self._text, self.source, wanted), _MOST_PROPOSALS):
            copies = [Spellings(self._text, placement.spans, self.hops) for placement in placements]
            replacements = [pair for copy in copies for pair in copy.replacements(probe)]
            with suppress(InputError):
                found = self._read_back(self._text.with_replaced(replacements), probe)
                self.remarks += self._remarks_on_other_lists(self._same_lists(found))
                return list(zip(copies, placements, strict=True))
        if any(
            DIRECTIVE in self._text.code_at(self._text.around(part))[1:]
            for part in self.source.parts
        ):
            raise InputError("its values lie among directives, so another build may have others")
        raise InputError("the table is computed, and its values are not written out one by one")

    def _read_back(self, data: bytes, hops: Sequence[Hop]) -> Table:
        """The new numbers may look like something else, so the layout may have to be given."""
        fault = "it would hold other values"
        layout = self.source.options.get("layout") or self.table.layout
        for more in ({}, {"layout": layout}):
            try:
                found = reloaded(self.source, data, **more)
            except InputError as error:
                fault = str(error)
                continue
            is_as_wanted = listed_hops(found.rows, found.tuples) == list(hops)
            if is_as_wanted and _shape(found) == _shape(self.table):
                return found
        raise InputError(f"the new text does not read back as the table: {fault}")

    def _same_lists(self, found: Table) -> Sequence[Listing]:
        """Those of the new text, once it is checked that they answer to the old ones."""
        assert found.source
        old, new = self.source.listings, found.source.listings
        if [(a.name, bool(a.rows)) for a in old] != [(b.name, bool(b.rows)) for b in new]:
            raise InputError("other lists in the file would be read differently")
        return new

    def _remarks_on_other_lists(self, listings: Sequence[Listing]) -> list[str]:
        own = {(part.line, part.name.partition("~")[0]) for part in self.source.parts}
        remarks = []
        for old, new in zip(self.source.listings, listings, strict=True):
            if (old.line, old.name) in own:
                continue
            name = f"{one_line(old.name) or 'the list'}, line {old.line},"
            if list(old.rows) != list(new.rows):
                remarks.append(f"{name} changes with the table")
            elif old.rows and list(old.rows) == list(self.source.parts[0].rows):
                remarks.append(f"{name} holds the old table too, and stays as it is")
        return remarks

    def _check_range(self, new_channels: Sequence[Hop]) -> None:
        """A type that is not known is only known to hold as many bits as it does now."""
        if self.source.has_unknown_type and new_channels:
            low, high = min(min(self.hops)[0], 0), 1 << int(max(self.hops)[0]).bit_length()
            for channel, *_ in new_channels:
                if not low <= channel < high:
                    raise InputError(f"its type is not known, and may not hold channel {channel}")

    def with_hops(self, hops: Sequence[Hop], answer: Answer | SetAnswer) -> bytes:
        """The answer is that of this file's table alone, for what the file claims."""
        if list(hops) == self.hops:
            return self.source.data
        for hop, line in self.held.items():
            if hops[hop] != self.hops[hop]:
                raise InputError(
                    f"a comment or a cell on line {line} is on a value that must change"
                )
        new_channels = sorted(set(hops).difference(self.hops))
        self._check_range(new_channels)
        if self._copies:
            parts: list[Spellings | Notes] = [*self._copies, *self._notes]
            replacements = [pair for part in parts for pair in part.replacements(hops)]
            if self.is_own:
                replacements += new_header(self._text, self._copies[0].extents[0].start, answer)
            data = self._text.with_replaced(replacements)
        else:
            data = new_record(self._text, answer)
        try:
            found = self._read_back(data, hops)
        except InputError:
            if not new_channels:
                raise
            listed = " or ".join(map(joined, new_channels))
            raise InputError(
                f"channel {listed} does not read back: it does not fit the type, has no name, "
                "or ends the list"
            ) from None
        self._same_lists(found)
        if found.claims and not (report := verify(found)):
            raise InputError(f"what it claims would no longer hold: {report.fault}")
        return data
