"""A sequence or a set, with its reasons. `pcdp verify` reads every one of these formats."""

import zlib
from collections.abc import Sequence

from pcdp_sat.designs.answer import Answer, Figures, SetAnswer
from pcdp_sat.designs.constraints import Number
from pcdp_sat.designs.records import Record, constraint_fields, record, stamp, to_json
from pcdp_sat.designs.table import hop_table
from pcdp_sat.writing.latex import latex_blocks, latex_matrix
from pcdp_sat.writing.text import COMMENT_MARKS, assignment, commented, joined, wrapped

DESIGN_FORMATS = ("text", "json", "csv", "c", "latex", "sage", "gap")

_Rows = Sequence[Sequence[Number]]


def answer_record(answer: Answer | SetAnswer) -> Record:
    design, is_set = answer.design, isinstance(answer, SetAnswer)
    asked = constraint_fields(answer.constraints) if answer.constraints else {}
    symbols = design.array.tolist() if design else None
    fields = record(
        "set" if is_set else "improvement" if answer.before else "pcdp",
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
    fields["sequences" if is_set else "sequence"] = answer.hops if answer.before else symbols
    if isinstance(answer, SetAnswer):
        fields["count"] = answer.count
        fields |= {"against": answer.against} if answer.against else {}
    fields |= {"constraints": asked} if asked else {}
    fields |= {"hops": answer.hops} if "channels" in asked else {}
    if answer.before:
        fields["before"] = dict(zip(("index", *Figures._fields[1:]), answer.before, strict=True))
    fields |= {"changed": answer.changed} if answer.changed is not None else {}
    return fields | ({"remarks": answer.remarks} if answer.remarks else {})


def summary(answer: Answer | SetAnswer) -> str:
    """The reasons, for people."""
    lines = [f"read as: {answer.read_as}"] if answer.read_as else []
    lines += [_describe("before", answer.before)] if answer.before else []
    if answer.before and answer.design:
        lines.append(_describe("after", hop_table(answer).figures))
    changed = [f"slots changed: {answer.changed}"] * (answer.changed is not None)
    return "\n".join([*lines, repr(answer), *changed])


def _describe(title: str, figures: Figures) -> str:
    return (
        f"{title}: index {figures.worst}, minimum gap {joined([figures.min_gap])}, "
        f"{figures.least_use} to {figures.most_use} uses of a channel"
    )


def _claims(answer: Answer | SetAnswer) -> list[str]:
    """The stamp, and whatever the bound and the index rest on."""
    is_set = isinstance(answer, SetAnswer)
    line = stamp(
        "set" if is_set else "pcdp",
        n=answer.n,
        m=answer.m,
        count=answer.count if isinstance(answer, SetAnswer) else None,
        index=answer.index,
        status=answer.status,
        wanted_index=answer.wanted_index,
        lower_bound=answer.lower_bound,
        bound_argument=answer.bound.argument,
    )
    conditions = {
        "constraints": answer.constraints and constraint_fields(answer.constraints),
        "against": isinstance(answer, SetAnswer) and answer.against,
    }
    return [line, *(wrapped(f"pcdp {key} {to_json(v)}") for key, v in conditions.items() if v)]


def write_answer(answer: Answer | SetAnswer, form: str, name: str | None) -> str:
    """The reasons go in comments, where the format has them."""
    if form == "json":
        return to_json(answer_record(answer)) + "\n"
    if not answer.design:
        return commented(COMMENT_MARKS.get(form, "#"), [summary(answer)])
    if form == "csv":
        return _csv(hop_table(answer).hops, isinstance(answer, SetAnswer))
    return commented(COMMENT_MARKS[form], [summary(answer), *_claims(answer)]) + _body(
        answer, form, name
    )


def _body(answer: Answer | SetAnswer, form: str, name: str | None) -> str:
    if isinstance(answer, Answer) and answer.design and form not in ("text", "c"):
        blocks = answer.design.blocks
        return (
            latex_blocks(blocks) if form == "latex" else assignment(form, name or "blocks", blocks)
        )
    rows = hop_table(answer).hops
    if form == "text":
        return "".join(joined(row) + "\n" for row in rows)
    if form == "c":
        return _c(rows, name or "hops", isinstance(answer, SetAnswer))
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
