"""A sequence or a set, with its reasons. `pcdp verify` reads every one of these formats."""

from collections.abc import Iterable, Sequence

from pcdp_sat.designs.answer import Answer, Figures, SetAnswer, request_of
from pcdp_sat.designs.channels import Number, as_tuples, listed_hops
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.records import Record, record, stamp, to_json
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.table import hop_table
from pcdp_sat.writing.latex import latex_blocks, latex_matrix
from pcdp_sat.writing.programs import PROGRAM_WRITERS, Array
from pcdp_sat.writing.text import COMMENT_MARKS, assignment, commented, joined, wrapped

DESIGN_FORMATS = ("text", "json", "csv", "c", "python", "rust", "latex", "sage", "gap")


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
        timed_out=answer.timed_out,
    )
    symbols = answer.design.array.tolist() if answer.design else None
    table = answer.hops if answer.before else symbols
    if request.is_set:
        fields |= {"sequences": table, "count": request.count}
    else:
        fields["sequence"] = table
    fields |= _conditions(answer)
    if answer.measured:
        fields |= answer.measured.to_json() | {"wanted_collisions": answer.wanted_collisions}
    if answer.tuples and answer.design:
        rows = as_tuples(hop_table(answer).hops, answer.tuples)
        fields["hops"] = rows if request.is_set else rows[0]
    elif "channels" in fields.get("constraints", ()):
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


def _conditions(answer: Answer | SetAnswer) -> Record:
    """Whatever the bound and the index rest on, besides n, m and the count."""
    request = request_of(answer)
    conditions = {"against": request.against, "constraints": request.to_json()}
    return {key: value for key, value in (conditions | {"tuples": answer.tuples}).items() if value}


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


def header(answer: Answer | SetAnswer, mark: str) -> str:
    """As comments: the reasons for people, and then all that the file claims."""
    lines = (wrapped(f"pcdp {key} {to_json(value)}") for key, value in _conditions(answer).items())
    return commented(mark, [summary(answer), answer_stamp(answer), *lines])


def write_answer(answer: Answer | SetAnswer, form: str, name: str | None) -> str:
    """The reasons go in comments, where the format has them."""
    if form == "json":
        return to_json(answer_record(answer)) + "\n"
    if form == "csv" and answer.design:
        return _csv(_array(answer))
    comments = header(answer, COMMENT_MARKS.get(form, "#"))
    return comments + _body(answer, form, name) if answer.design else comments


def _array(answer: Answer | SetAnswer) -> Array:
    table = hop_table(answer)
    rows = listed_hops(table.hops, answer.tuples) if answer.tuples else table.hops
    return Array(rows, answer.n, len(table.rows) if table.is_set else None, bool(answer.tuples))


def _body(answer: Answer | SetAnswer, form: str, name: str | None) -> str:
    if form in PROGRAM_WRITERS:
        return PROGRAM_WRITERS[form](_array(answer), name)
    if form == "text":
        return "".join(joined(row) + "\n" for row in _array(answer).rows)
    if isinstance(answer.design, Design) and not answer.tuples:
        blocks = answer.design.blocks
        return (
            latex_blocks(blocks) if form == "latex" else assignment(form, name or "blocks", blocks)
        )
    rows, name = _array(answer).rows, name or ("hops" if answer.tuples else "sequences")
    return latex_matrix(rows) if form == "latex" else assignment(form, name, rows)


def _csv(array: Array) -> str:
    rows: Iterable[Sequence[Number]] = zip(*array.rows, strict=True)
    heading = [f"sequence_{i}" for i in range(array.count)] if array.count else ["channel"]
    if array.has_tuples:
        rows, heading = array.rows, [f"part_{i}" for i in range(len(array.rows[0]))]
    lines = (f"{slot},{joined(row, ',')}\n" for slot, row in enumerate(rows))
    return ",".join(["slot", *heading]) + "\n" + "".join(lines)
