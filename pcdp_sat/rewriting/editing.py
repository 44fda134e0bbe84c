"""One file, with the places of its table's values."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from pcdp_sat.claims.verify import verify
from pcdp_sat.designs.answer import Answer, SetAnswer
from pcdp_sat.designs.channels import Number, as_tuples
from pcdp_sat.designs.source import Listing
from pcdp_sat.designs.table import Table
from pcdp_sat.reading.loading import reloaded
from pcdp_sat.reading.source.remarks import tells_of_certain_change
from pcdp_sat.reading.text import one_line
from pcdp_sat.rewriting.claims import new_header, new_record
from pcdp_sat.rewriting.comments import Comments
from pcdp_sat.rewriting.grids import Placement, Wanted
from pcdp_sat.rewriting.notes import ColumnNotes, CommentNotes, Hop, Replacements
from pcdp_sat.rewriting.placing import proposals
from pcdp_sat.rewriting.scanning import DIRECTIVE, Span, Text
from pcdp_sat.rewriting.spelling import commonest, invented
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.text import joined, on_lines

_MOST_PROPOSALS = 40


def listed_hops(table: Table) -> list[Hop]:
    """As the file lists them, row after row. Blocks list their points."""
    if table.tuples:
        return [hop for row in as_tuples(table.rows, table.tuples) for hop in row]
    return [(value,) for row in table.rows for value in row]


class _Copy:
    """The table, where it is written out once."""

    def __init__(self, text: Text, placement: Placement, hops: Sequence[Hop]) -> None:
        self._text, self._hops = text, hops
        width = len(hops[0])
        self.spans = [placement.spans[i : i + width] for i in range(0, len(placement.spans), width)]
        self.records = placement.records
        words = (tuple(map(text.exact_at, spans)) for spans in self.spans)
        self._spellings = commonest(zip(hops, words, strict=True))

    @property
    def extents(self) -> list[Span]:
        return [Span(spans[0].start, spans[-1].end) for spans in self.spans]

    def replacements(self, new: Sequence[Hop]) -> Replacements:
        """A value that stays is left as it is spelled."""
        known = {hop[0]: words[0] for hop, words in self._spellings.items()}
        spellings = self._spellings | {
            hop: (self._spelling_of(hop, known),) for hop in set(new).difference(self._spellings)
        }
        for spans, old, hop in zip(self.spans, self._hops, new, strict=True):
            if hop != old:
                yield from zip(spans, spellings[hop], strict=True)

    def _spelling_of(self, hop: Hop, known: dict[Number, str]) -> str:
        if len(hop) > 1 or not (word := invented(known, hop[0])):
            raise InputError(f"nothing in it shows how to write channel {joined(hop)}")
        return word


class EditableFile:
    """Every method, and making one, raises `InputError` with the cause if that is not safe."""

    def __init__(self, table: Table) -> None:
        assert table.source
        self.table, self.source = table, table.source
        if self.source.language == "binary":
            raise InputError("it is not text")
        if change := next(filter(tells_of_certain_change, table.remarks), None):
            raise InputError(f"the program does not use the table as it is written: {change}")
        self.hops = listed_hops(table)
        self._text = Text(self.source.data, self.source.language)
        self.is_own = "format_version" in table.claims and "kind" in table.claims
        self.remarks: list[str] = []
        self.held: dict[int, int] = {}
        """The hops that a comment keeps from changing, each with its line."""
        self._notes: list[CommentNotes | ColumnNotes] = []
        self._copies = [] if self.is_own and "is_record" in table.claims else self._located()
        for copy in self._copies:
            self._read_notes(copy)

    def _located(self) -> list[_Copy]:
        width = len(self.hops[0])
        rows = self.table.rows
        if self.table.tuples:
            rows = [[x for hop in row for x in hop] for row in as_tuples(rows, self.table.tuples)]
        wanted = Wanted(rows, width, self.source.options.get("end_marker") is not None)
        # The places are the right ones if the hops can be shuffled there.
        probe = random.Random(0).sample(self.hops, len(self.hops))
        if probe == self.hops:
            probe = [*probe[1:], probe[0]]
        for placements in islice(proposals(self._text, self.source, wanted), _MOST_PROPOSALS):
            copies = [_Copy(self._text, placement, self.hops) for placement in placements]
            replacements = [pair for copy in copies for pair in copy.replacements(probe)]
            with suppress(InputError):
                found = self._read_back(self._text.with_replaced(replacements), probe)
                self.remarks += self._remarks_on_other_lists(found)
                return copies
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
            shapes = ((t.layout, list(map(len, t.rows))) for t in (found, self.table))
            if next(shapes) == next(shapes) and listed_hops(found) == list(hops):
                return found
        raise InputError(f"the new text does not read back as the table: {fault}")

    def _other_lists(self, found: Table) -> Iterator[tuple[Listing, Listing]]:
        """Each as it was, and as it is found."""
        assert found.source
        old, new = self.source.listings, found.source.listings
        if [(a.name, bool(a.rows)) for a in old] != [(b.name, bool(b.rows)) for b in new]:
            raise InputError("other lists in the file would be read differently")
        own = {
            (part.line, part.name.partition("~")[0])
            for part in self.source.parts + self.source.copies
        }
        return ((a, b) for a, b in zip(old, new, strict=True) if (a.line, a.name) not in own)

    def _remarks_on_other_lists(self, found: Table) -> list[str]:
        remarks = []
        for old, new in self._other_lists(found):
            name = f"{one_line(old.name) or 'the list'}, line {old.line},"
            if list(old.rows) != list(new.rows):
                remarks.append(f"{name} changes with the table")
            elif old.rows and list(old.rows) == list(self.source.parts[0].rows):
                remarks.append(f"{name} holds the old table too, and stays as it is")
        return remarks

    def _read_notes(self, copy: _Copy) -> None:
        extents = copy.extents
        comments = Comments(self._text, extents)
        notes = CommentNotes(self._text, comments, self.hops, len(self.table.rows[0]))
        columns = ColumnNotes(self._text, copy.records, self.hops)
        self._notes += notes, columns
        self.held |= {hop: notes.line_of(hop, extents[hop]) for hop in notes.held}
        if notes.move:
            self.remarks.append("the comment on each value goes with its channel")
        if columns.moving:
            self.remarks.append("a column that goes with the channel moves with it")
        if columns.staying:
            self.remarks.append("the other columns stay with their slots")
        if comments.on_several:
            lines = on_lines([self._text.line_of(span.start) for span in comments.on_several])
            self.remarks.append(f"comments on several values stay as they are: check {lines}")
        if "index" in self.table.claims and not self.is_own:
            self.remarks.append("the index that the file states stays as it is")

    def with_hops(self, hops: Sequence[Hop], answer: Answer | SetAnswer) -> bytes:
        """The answer is that of this file's table alone, for what the file claims."""
        if list(hops) == self.hops:
            return self.source.data
        for hop, line in self.held.items():
            if hops[hop] != self.hops[hop]:
                raise InputError(f"the comment on line {line} is on a value that has to change")
        if self._copies:
            parts = [*self._copies, *self._notes]
            replacements = [pair for part in parts for pair in part.replacements(hops)]
            if self.is_own:
                replacements += new_header(self._text, self._copies[0].spans[0][0].start, answer)
            data = self._text.with_replaced(replacements)
        else:
            data = new_record(self._text, answer)
        found = self._read_back(data, hops)
        self._other_lists(found)
        if found.claims and not (report := verify(found)):
            raise InputError(f"what it claims would no longer hold: {report.fault}")
        return data
