"""A sequence or a set, with its reasons. `pcdp verify` reads every one of these formats."""

import zlib
from collections.abc import Sequence

from pcdp_sat.designs.answer import Answer, Figures, SetAnswer, request_of
from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.records import Record, record, stamp, to_json
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.table import hop_table
from pcdp_sat.writing.latex import latex_blocks, latex_matrix
from pcdp_sat.writing.text import COMMENT_MARKS, assignment, commented, joined, wrapped

DESIGN_FORMATS = ("text", "json", "csv", "c", "latex", "sage", "gap")

_Rows = Sequence[Sequence[Number]]


def answer_record(answer: Answer | SetAnswer) -> Record:
    request = request_of(answer)
    fields = record(
        "improvement" if answer.before and not request.is_set else _kind(request),
        n=answer.n,
        m=answer.m,
        status=answer.status,
        index=answer.index,
        wanted_index=answer.wanted_index,
        condition=answer.condition,
        lower_bound=answer.lower_bound,
        bound_argument=answer.bound.argument,
        bound_reason=answer.bound.reason,
        derivation=answer.derivation,
    )
    symbols = answer.design.array.tolist() if answer.design else None
    table = answer.hops if answer.before else symbols
    if request.is_set:
        fields |= {"sequences": table, "count": request.count}
    else:
        fields["sequence"] = table
    fields |= _conditions(request)
    if answer.measured:
        fields |= answer.measured.to_json() | {"wanted_collisions": answer.wanted_collisions}
    if "channels" in fields.get("constraints", ()):
        fields["hops"] = answer.hops
    if answer.before:
        fields["before"] = dict(zip(("index", *Figures._fields[1:]), answer.before, strict=True))
        if answer.measured:
            fields["before"]["collisions"] = answer.measured.before
    if answer.changed is not None:
        fields["changed"] = answer.changed
    if answer.remarks:
        fields["remarks"] = answer.remarks
    return fields


def _kind(request: Request) -> str:
    return "set" if request.is_set else "pcdp"


def _conditions(request: Request) -> Record:
    """Whatever the bound and the index rest on, besides n, m and the count."""
    conditions = {"against": request.against, "constraints": request.to_json()}
    return {key: value for key, value in conditions.items() if value}


def summary(answer: Answer | SetAnswer) -> str:
    """The reasons, for people."""
    lines = []
    if answer.read_as:
        lines.append(f"read as: {answer.read_as}")
    if answer.before:
        before = answer.measured.before if answer.measured else None
        lines.append(describe_figures("before", answer.before, before))
    if answer.before and answer.design:
        after = answer.collisions if answer.measured else None
        lines.append(describe_figures("after", hop_table(answer).figures, after))
    lines.append(repr(answer))
    if answer.changed is not None:
        lines.append(f"slots changed: {answer.changed}")
    return "\n".join(lines)


def describe_figures(title: str, figures: Figures, collisions: int | None = None) -> str:
    measured = "" if collisions is None else f"collisions {collisions}, "
    return (
        f"{title}: {measured}index {figures.worst}, minimum gap {joined([figures.min_gap])}, "
        f"{figures.least_use} to {figures.most_use} uses of a channel"
    )


def answer_stamp(answer: Answer | SetAnswer) -> str:
    request, measured = request_of(answer), {}
    if answer.measured:
        measured = request.measure.given() | {
            "collisions": answer.collisions,
            "wanted_collisions": answer.wanted_collisions,
            "collisions_bound": answer.collisions_bound,
            "collisions_argument": answer.measured.bound.argument,
        }
    return stamp(
        _kind(request),
        n=answer.n,
        m=answer.m,
        count=request.count if request.is_set else None,
        index=answer.index,
        status=answer.status,
        wanted_index=answer.wanted_index,
        lower_bound=answer.lower_bound,
        bound_argument=answer.bound.argument,
        **measured,
    )


def _comments(answer: Answer | SetAnswer, form: str) -> str:
    """The reasons for people, and then all that the file claims."""
    conditions = _conditions(request_of(answer)).items()
    lines = (wrapped(f"pcdp {key} {to_json(value)}") for key, value in conditions)
    return commented(COMMENT_MARKS.get(form, "#"), [summary(answer), answer_stamp(answer), *lines])


def write_answer(answer: Answer | SetAnswer, form: str, name: str | None) -> str:
    """The reasons go in comments, where the format has them."""
    if form == "json":
        return to_json(answer_record(answer)) + "\n"
    if not answer.design:
        return _comments(answer, form)
    table = hop_table(answer)
    if form == "csv":
        return _csv(table.hops, table.is_set)
    return _comments(answer, form) + _body(table, form, name)


def _body(table: HopTable, form: str, name: str | None) -> str:
    if isinstance(table.design, Design) and form not in ("text", "c"):
        blocks = table.design.blocks
        return (
            latex_blocks(blocks) if form == "latex" else assignment(form, name or "blocks", blocks)
        )
    rows = table.hops
    if form == "text":
        return "".join(joined(row) + "\n" for row in rows)
    if form == "c":
        return _c(rows, name or "hops", table.is_set)
    return latex_matrix(rows) if form == "latex" else assignment(form, name or "sequences", rows)


def _csv(rows: _Rows, is_set: bool) -> str:
    heading = [f"sequence_{i}" for i in range(len(rows))] if is_set else ["channel"]
    lines = (f"{slot},{joined(hops, ',')}\n" for slot, hops in enumerate(zip(*rows, strict=True)))
    return ",".join(["slot", *heading]) + "\n" + "".join(lines)


def _c_type(rows: _Rows) -> str:
    if not all(isinstance(hop, int) for row in rows for hop in row):
        return "double"
    low, high = min(map(min, rows)), max(map(max, rows))
    if low >= 0:
        return next(f"uint{bits}_t" for bits in (8, 16, 32, 64) if high < 1 << bits)
    return next(f"int{bits}_t" for bits in (8, 16, 32, 64) if max(-low - 1, high) < 1 << bits - 1)


def _c(rows: _Rows, name: str, is_set: bool) -> str:
    """The guard depends on the table, so that a second header is never skipped in silence."""
    macro, lines = name.upper(), [joined(row, ", ") for row in rows]
    sizes = {f"{macro}_COUNT": len(rows)} if is_set else {}
    sizes[f"{macro}_LENGTH"] = len(rows[0])
    values = ",\n".join(wrapped(f"{{{line}}}" if is_set else line, "    ") for line in lines)
    guard = f"PCDP_{macro}_{zlib.crc32((name + values).encode()):08X}_H"
    definitions = "".join(f"#define {size} {value}\n" for size, value in sizes.items())
    return (
        f"#ifndef {guard}\n#define {guard}\n\n#include <stdint.h>\n\n{definitions}\n"
        f"static const {_c_type(rows)} {name}[{']['.join(sizes)}] = {{\n{values}\n}};\n\n#endif\n"
    )
