"""From a file to its tables."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict, Unpack

from pcdp_sat.designs.channels import Label
from pcdp_sat.designs.matrix_request import KINDS
from pcdp_sat.designs.records import Record, check_version
from pcdp_sat.designs.source import Source
from pcdp_sat.designs.table import Table
from pcdp_sat.reading.binary import read_binary
from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.choosing import choose
from pcdp_sat.reading.comments import Section, sections, without_quotations
from pcdp_sat.reading.documents import is_notebook, json_value, parse_json
from pcdp_sat.reading.doubts import with_doubts
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.interpreting import interpret
from pcdp_sat.reading.languages import read_candidates
from pcdp_sat.reading.names import Mark
from pcdp_sat.reading.nested_lists import candidates_in
from pcdp_sat.reading.own_formats import (
    TABLE_KEYS,
    has_rival_key,
    is_record,
    plain,
    read_cells,
    read_enumeration,
    read_marker,
    read_record,
    read_short_set,
    with_recorded_tuples,
    without_foreign_version,
)
from pcdp_sat.reading.text import decode, one_line, parse_number, read_bytes, without_comments
from pcdp_sat.reading.values import UnknownTypeRemark
from pcdp_sat.support.docstrings import Function, fill_docstring
from pcdp_sat.support.errors import InputError


class ReadingOptions(TypedDict, total=False):
    layout: str | None
    name: str | None
    line: int | None
    sheet: str | None
    column: str | int | None
    length: int | None
    count: int | None
    end_marker: Label | None
    byte_order: str | None
    decimal: str | None
    define: Mapping[str, object] | Iterable[str]
    undefine: Iterable[str]


_OPTIONS_HELP = """\
layout: What the numbers are: "sequence", "blocks", "digits" (a hop each), "set" (a sequence
    in each row), "tuples" (a hop in each row), or a matrix: "cdm", "hdm" or "pdm".
name: The array or the key to read, if the file has several tables.
line: The line on which the table stands, likewise.
sheet: The sheet of a workbook.
column: The column of hops: a heading, a position from 1, or "all" for a set.
length: The number of hops, whatever the file declares.
count: Split a flat array into so many sequences, which are a set.
end_marker: The value at which the list ends. It is no hop.
byte_order: For tuples: "big" if the first number is the most significant, as is the default,
    or "little" if the last is.
decimal: The decimal mark: "point" or "comma".
define: Macros for C, as a mapping, or as texts NAME or NAME=VALUE.
undefine: Macros that are not defined."""


def _takes_reading_options(function: Function) -> Function:
    return fill_docstring(function, "$reading_options", _OPTIONS_HELP)


@_takes_reading_options
def load(path: str | Path, **options: Unpack[ReadingOptions]) -> Table:
    """Read the one table in a file. Nothing is verified until it goes to `verify`.

    The file may be plain numbers, source code, CSV, JSON, YAML, a workbook, or anything that
    pcdp wrote. The options are needed only where the file leaves something in doubt.

    Args:
        path: The file, or "-" for standard input.
        $reading_options

    Returns:
        A `Table`, with the numbers, how they were read, and what the file claims of them.

    Raises:
        InputError: If the file cannot be read, or holds no table or several. Where it could be
            read in two ways, the message names the option to give.

    Examples:
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> from pcdp_sat import load
        >>> with TemporaryDirectory() as folder:
        ...     path = Path(folder, "radio.c")
        ...     _ = path.write_text("const int hops[] = {11, 0x0F, 2 * 10};")
        ...     list(load(path))
        [11, 15, 20]
    """
    return _only(load_all(path, **options))


def load_sequences(path: str | Path, n: int, **options: Unpack[ReadingOptions]) -> Table:
    """Where the length is known, it tells a set from one sequence in rows, or from blocks."""
    data = read_bytes(path)
    hints = _hints(path, options)
    with suppress(InputError):
        table = _only(read_tables(data, replace(hints, layout=hints.layout or "set")))
        if table.layout == "set" and all(len(row) == n for row in table.rows):
            return table
        if hints.layout == "set" and len(table.rows) == 1 and len(table.rows[0]) % n == 0:
            hints = replace(hints, count=len(table.rows[0]) // n)
    return _only(read_tables(data, hints))


def _only(tables: list[Table]) -> Table:
    designs = [table for table in tables if table.rows]
    if len(designs) > 1:
        raise InputError(f"the file holds {len(designs)} designs, and one is needed here")
    if not designs:
        raise InputError(no_design(tables))
    return designs[0]


@_takes_reading_options
def load_all(path: str | Path, **options: Unpack[ReadingOptions]) -> list[Table]:
    """Read each record of a file that may hold many, such as JSON Lines or a table of cells.

    Args:
        path: The file, or "-" for standard input.
        $reading_options

    Returns:
        A `Table` for each record, not yet verified. One that holds no design has no rows.

    Raises:
        InputError: If the file cannot be read. Where it could be read in two ways, the message
            names the option to give.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> from pcdp_sat import load_all, load_cells, save
        >>> with TemporaryDirectory() as folder:
        ...     save(load_cells(n=9, m=[2, 3]), f"{folder}/cells.jsonl")
        ...     [table.design.m for table in load_all(f"{folder}/cells.jsonl")]
        [2, 3]
    """
    return _tables_in(read_bytes(path), path, options)


def reloaded(source: Source, data: bytes, **more: Any) -> Table:
    """The table that the file would hold, if it had this content."""
    return _only(_tables_in(data, source.path, {**source.options, **more}))


def _tables_in(data: bytes, path: str | Path, options: Mapping[str, Any]) -> list[Table]:
    # An iterator of macros could not be read twice.
    options = {k: list(v) if isinstance(v, Iterator) else v for k, v in options.items()}

    def with_file(table: Table) -> Table:
        source = table.source or Source("JSON" if table.claims.get("is_record") else "notation")
        return replace(table, source=replace(source, path=str(path), data=data, options=options))

    return list(map(with_file, read_tables(data, _hints(path, options))))


def _hints(path: str | Path, options: Mapping[str, Any]) -> Hints:
    given = dict(options)
    define, column = given.pop("define", ()), given.pop("column", None)
    pairs = (
        define.items()
        if isinstance(define, Mapping)
        else ((*d.split("=", 1), 1)[:2] for d in define)
    )
    macros: dict[str, str | None] = {str(name): str(value) for name, value in pairs}
    for name in given.pop("undefine", ()):
        if macros.setdefault(name, None) is not None:
            raise InputError(f"{name} is both defined and undefined")
    if (marker := given.get("end_marker")) is not None:
        given["end_marker"] = parse_number(str(marker).strip(), "the end marker: ")
    if given.get("count") is not None:
        given["layout"] = given.get("layout") or "set"
    folder = None if path == "-" else Path(path).parent
    return Hints(
        **given,
        column=None if column is None else str(column),
        macros=macros,
        folder=folder,
        suffix=Path(path).suffix.lower(),
    )


def no_design(tables: list[Table]) -> str:
    statuses = sorted({str(t.claims["status"]) for t in tables if "status" in t.claims})
    if not statuses:
        return "the file holds no design"
    return f"the file holds no design (its status is {' or '.join(statuses)})"


def read_tables(data: bytes, hints: Hints) -> list[Table]:
    try:
        if (found := read_binary(data, hints)) is not None:
            return [
                replace(_chosen(found, hints, "binary", is_whole_file=True), is_whole_file=False)
            ]
        text = without_quotations(decode(data))
        if not text.strip():
            raise InputError("there are no numbers in the file")
        if (values := parse_json(text)) is not None:
            if is_notebook(values[0][1]):
                # It loads the reader of Python.
                from pcdp_sat.reading.source.literals.notebooks import read_notebook

                found = read_notebook(values[0][1], text, hints)
                return [_chosen(found, hints, "notebook", is_whole_file=False)]
            return _from_json(values, text, hints)
        for read in read_cells, read_enumeration:
            if (tables := read(text, hints)) is not None:
                return tables
        parts = sections(text)
        if len(parts) > 1 and not hints.selects:
            # Blank lines keep the numbers of the lines. The first part starts at the top.
            texts = [parts[0].text, *("\n" * (part.line - 1) + part.text for part in parts[1:])]
            return [_from_text(t, hints, [p]) for t, p in zip(texts, parts, strict=True)]
        return [_from_text(text, hints, parts)]
    except RecursionError:
        raise InputError("the file's brackets or definitions are nested too deeply") from None


def _from_json(values: list[tuple[int, Any]], text: str, hints: Hints) -> list[Table]:
    records: list[Any] = []
    with suppress(KeyError):
        records = [without_foreign_version(plain(value)) for _, value in values]
    has_rival = len(records) == 1 and has_rival_key(records[0])
    is_own_key = hints.name.lower() in TABLE_KEYS if hints.name else not has_rival
    if (
        len(values) == 1
        and records
        and isinstance(records[0], list)
        and records[0]
        and all(isinstance(entry, dict) and "format_version" in entry for entry in records[0])
    ):
        values, records = values * len(records[0]), records[0]
    if any(map(is_record, records)) and is_own_key and not hints.line:
        tables: list[Table] = []
        for (line, _), fields in zip(values, records, strict=True):
            if not is_record(fields):
                raise InputError(f"line {line} is no record of a design, unlike the others")
            tables += read_record(fields, hints, f"line {line}: " if len(values) > 1 else "")
        return [_with_unused(table, hints, ("name", "column", "end_marker")) for table in tables]
    if not records and "format_version" in text:
        raise InputError("a JSON object has the same key twice")
    found = candidates_in(json_value([value for _, value in values], text), Candidate(), hints)
    keyed = [c for c in found if c.name.lower().rpartition(".")[2] in TABLE_KEYS]
    if keyed and not hints.selects:
        likely = [c for c in found if c in keyed or c.mark is Mark.HOPS]
        found = [c if c in likely else replace(c, is_minor=True) for c in found]
    top = records[0] if len(records) == 1 == len(found) and isinstance(records[0], dict) else {}
    claims: Record = {
        k: top[k] for k in ("format_version", "n", "m", "index") if isinstance(top.get(k), int)
    }
    check_version(claims)
    table = _chosen(found, hints, "JSON", is_whole_file=len(found) == 1)
    return [replace(table, claims={**table.claims, **claims})]


def _from_text(text: str, hints: Hints, parts: list[Section]) -> Table:
    claims = parts[0].claims if parts else {}
    bare = without_comments(text)
    kind = claims.get("kind")
    if kind in ("model", "refutation") or text.startswith(("c pcdp ", "<svg")):
        raise InputError("the file is a solver's model or a picture, and holds no design")
    if marker := read_marker(bare, claims):
        return _with_unused(marker, hints, ())
    if parts and not re.search(r"\d", bare):
        return Table(
            kind if kind in (*KINDS, "set") else "sequence",
            [],
            "a run with no design",
            claims=claims,
        )
    hints = with_recorded_tuples(hints, claims)
    if not hints.tuples and (short_set := read_short_set(bare, claims)):
        return _with_unused(short_set, hints, ())
    own_layout = _own_layout(claims, bare)
    found, language = read_candidates(text, replace(hints, layout=hints.layout or own_layout))
    chosen = choose(found, replace(hints, layout=hints.layout or own_layout))
    # A stamp speaks of the first table after it, and of no other in the same source file.
    part = next(
        (p for p in reversed(parts) if p.line <= chosen.line),
        parts[0] if parts and not chosen.line else None,
    )
    if part and any(part.line <= c.line < chosen.line and not c.is_minor for c in found):
        part = None
    claims = part.claims if part else {}
    table = _interpreted(chosen, found, hints, language, _own_layout(claims, bare))
    lines = re.sub(r"(?m)^[ \t]*#.*", "", bare).split("\n")
    outside = (
        lines[: max(chosen.line - 1, 0)] + lines[chosen.last_line :] if chosen.last_line else []
    )
    is_alone = sum(bool(c.name) for c in found) <= 1 or not chosen.name
    is_whole = is_alone and language != "YAML" and not re.search(r"\w", "".join(outside))
    table = replace(table, claims={**table.claims, **claims}, is_whole_file=is_whole)
    return with_doubts(table, chosen, hints, bare)


def _own_layout(claims: Record, bare: str) -> str | None:
    if (kind := claims.get("kind")) in (*KINDS, "set"):
        return str(kind)
    if kind != "pcdp":
        return None
    if re.search(r"\$\\\{|^\w+ :?= \[\s*\[", bare, re.MULTILINE):
        return "blocks"
    return "sequence" if claims.get("n") == 1 else None


def _chosen(found: list[Candidate], hints: Hints, language: str, is_whole_file: bool) -> Table:
    if not found:
        raise InputError("the file has no list of numbers")
    chosen = choose(found, hints)
    table = _interpreted(chosen, found, hints, language, None)
    return with_doubts(replace(table, is_whole_file=is_whole_file), chosen, hints)


def _interpreted(
    chosen: Candidate, found: list[Candidate], hints: Hints, language: str, layout: str | None
) -> Table:
    applies = {"name": chosen.name, "line": chosen.line, "sheet": chosen.sheet}
    applies |= {"macros": language == "C", "column": chosen.shape == "lists"}
    table = interpret(chosen, hints, layout)
    applies |= {"byte_order": bool(table.tuples), "end_marker": table.layout != "blocks"}
    used = (*chosen.used_options, *(option for option, does in applies.items() if does))
    lists = (chosen.parts or [chosen], chosen.copies, found)
    parts, copies, listings = (tuple(c.listing for c in group) for group in lists)
    has_columns = chosen.is_from_columns or bool(hints.column and chosen.shape == "lists")
    source = Source(
        language,
        parts,
        copies,
        listings,
        has_columns,
        certain_change=one_line(chosen.certain_change),
        has_unknown_type=any(isinstance(remark, UnknownTypeRemark) for remark in chosen.remarks),
    )
    return _with_unused(replace(table, source=source), hints, used)


def _with_unused(table: Table, hints: Hints, used: tuple[str, ...]) -> Table:
    """Several files may share the options, so one that means nothing here is no error."""
    options = ("name", "line", "sheet", "column", "decimal", "macros", "byte_order")
    unused = [option for option in options if getattr(hints, option) and option not in used]
    if hints.end_marker is not None and "end_marker" not in used:
        unused.append("end_marker")
    if hints.layout in (*KINDS, "blocks", "set") and hints.layout != table.layout:
        unused.append("as")
    if hints.length is not None and table.layout not in ("sequence", "set"):
        if table.claims.get("n", hints.length) != hints.length:
            raise InputError(
                f"--length is {hints.length}, but the file has n = {table.claims['n']}"
            )
        table = replace(table, claims={**table.claims, "n": hints.length})
    flags = (f"--{option}".replace("_", "-") for option in unused)
    flags = (flag.replace("--macros", "--define or --undefine") for flag in flags)
    remarks = tuple(f"{flag} means nothing for this file, and was not used" for flag in flags)
    return replace(table, remarks=table.remarks + remarks)
