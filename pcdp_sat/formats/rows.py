"""Numbers without brackets: a run of digits, a plain list, or rows of them."""

import csv
import re
from contextlib import suppress

from pcdp_sat.designs.constraints import MAX_LABEL
from pcdp_sat.errors import InputError
from pcdp_sat.formats.columns import Row, counts_slots, is_known_heading, read_columns
from pcdp_sat.formats.table import Hints, Table, from_rows, is_partition, resembles_blocks
from pcdp_sat.formats.text import is_number, looks_numeric, parse_numbers, split_list

_UNIT = re.compile(r"(?<=\d) ?([kMG]?Hz)\b", re.IGNORECASE)
_LABEL = re.compile(r"^\s*[A-Za-z_][\w ]*:?[:=](?=\s*[-+]?\d)")
_NARROW = 3
_PLAIN = str.maketrans("", "", "0123456789- \n")
_PLAIN_LIST = "one sequence, from a plain list"


def read_whole_numbers(text: str) -> Table | None:
    """A short cut for the commonest long file: plain integers on one line, or one on each."""
    text = text.strip()
    if text.translate(_PLAIN) or ("\n" in text and " " in text) or re.search(r"\s0\d", " " + text):
        return None
    with suppress(ValueError):
        hops = list(map(int, text.split()))
        if len(hops) > 1 and max(max(hops), -min(hops)) < MAX_LABEL:
            return Table(_PLAIN_LIST, hops)
    return None


def read_rows(text: str, hints: Hints) -> Table:
    if len({unit.lower() for unit in _UNIT.findall(text)}) == 1:
        text = _UNIT.sub("", text)
    lines = {
        number: line for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;|"-')
    }
    if len(lines) == 1:
        lines = {number: _LABEL.sub("", line) for number, line in lines.items()}
    separator = _separator(list(lines.values()))
    rows = [Row(number, _fields(line, separator)) for number, line in lines.items()]
    first = next((i for i in range(len(rows)) if _is_data(rows[i], rows[-1])), None)
    if first is None:
        raise InputError("there are no numbers in the file")
    if first > 1 and _is_spoilt_data(rows[first - 1], above=rows[first - 2]):
        first -= 1
    heading, body = rows[first - 1].fields if first else [], rows[first:]
    if (
        all(not looks_numeric(row.fields[0]) for row in body)
        and len(body[0].fields) > len(body) + 1
    ):
        heading, body = _transposed(body)
        return read_columns(heading, body, hints)
    filled = max(sum(map(bool, row.fields)) for row in body)
    # Above a single column, several words are a title.
    is_headed = filled <= len(heading) and (filled > 1 or bool(separator) or len(heading) == 1)
    if hints.layout:
        is_headed &= hints.layout == "sequence" and any(map(is_known_heading, heading))
    if hints.column or is_headed:
        return read_columns(heading, body, hints)
    table = _read_list({row.line: lines[row.line] for row in body}, hints)
    skipped = f", below the title {' '.join(heading).strip()[:40]!r}" if first else ""
    return Table(table.how + skipped, table.hops, table.blocks)


def _separator(lines: list[str]) -> str:
    """What divides the columns, judged by the last lines. Empty for spaces."""
    sample = [re.sub('"[^"]*"', "", line).strip(" ") for line in lines[-20:]]
    return next(
        (mark for mark in "\t;|," if 2 * sum(mark in line for line in sample) > len(sample)), ""
    )


def _fields(line: str, separator: str) -> list[str]:
    if '"' not in line or len(line) > csv.field_size_limit():
        fields = line.split(separator or None)
    else:
        fields = next(
            csv.reader([line.strip(" ")], delimiter=separator or " ", skipinitialspace=True)
        )
    return [field.strip().strip("'") for field in fields]


def _is_data(row: Row, last: Row) -> bool:
    """Titles and headings are mostly words, and lack numbers where the last row has them."""
    if row == (1, ["", "0"]):  # the heading that pandas gives an unnamed series
        return False
    if len(row.fields) == len(last.fields) and is_number(row.fields[0]):
        return True
    words = " ".join(row.fields).split()
    if 2 * sum(map(looks_numeric, words)) > len(words):
        return True
    here, there = ({i for i, x in enumerate(r.fields) if looks_numeric(x)} for r in (row, last))
    return bool(there) and there <= here and (len(there) > 1 or len(row.fields) <= len(last.fields))


def _is_spoilt_data(row: Row, above: Row) -> bool:
    """Under a heading, a row such as "about 11" is a bad value, and no second heading."""
    is_heading = [any(map(is_known_heading, r.fields)) for r in (above, row)]
    return is_heading == [True, False] and any(map(is_number, " ".join(row.fields).split()))


def _transposed(body: list[Row]) -> tuple[list[str], list[Row]]:
    """Rows that each start with their heading."""
    if len({len(row.fields) for row in body}) > 1:
        raise InputError(f"the labelled rows from line {body[0].line} on differ in length")
    heading, *columns = zip(*(row.fields for row in body), strict=True)
    return list(heading), [Row(body[0].line, list(column)) for column in columns]


def _read_list(lines: dict[int, str], hints: Hints) -> Table:
    text = "\n".join(lines.values())
    if hints.decimal == "comma":
        lines = {number: re.sub(r"(?<=\d),(?=\d)", ".", line) for number, line in lines.items()}
    words = {number: split_list(line, f"line {number}: ") for number, line in lines.items()}
    flat = [word for row in words.values() for word in row]
    is_one_run = len(flat) == 1 and flat[0].isdigit() and hints.layout is None
    if hints.layout == "digits" or is_one_run:
        return Table("one sequence, one digit a hop", parse_numbers(list("".join(flat))))
    if hints.layout is None and any(re.fullmatch(r"0\d{4,}|\d{19,}", word) for word in set(flat)):
        raise InputError(
            "these could be numbers, or runs of digits: use --as sequence or --as digits"
        )
    if not hints.decimal and not hints.layout and re.fullmatch(r'("?-?\d+,\d+"?([;\s]+|$))+', text):
        _refuse_decimal_commas(words)

    rows = [parse_numbers(row, f"line {number}: ") for number, row in words.items()]
    widths = set(map(len, rows))
    if hints.layout != "blocks" and (len(rows) == 1 or widths == {1}):
        return Table(_PLAIN_LIST, [x for row in rows for x in row])
    if hints.layout:
        return from_rows(rows, hints.layout, "rows")
    columns = list(zip(*rows, strict=False))
    has_slots = len(rows) > 2 and any(map(counts_slots, columns[: 2 if widths == {2} else 1]))
    if not has_slots and all(line.rstrip().endswith(",") for line in list(lines.values())[:-1]):
        return from_rows(rows, "sequence", "lines that run on after a comma")
    if is_partition(rows) or (resembles_blocks(rows) and not has_slots):
        return from_rows(rows, None, "rows")
    if has_slots or (len(columns) > 1 and max(widths) <= _NARROW < len(rows)):
        return read_columns([], [Row(number, row) for number, row in words.items()], hints)
    if len(rows) == 2 and len(widths) == 1 and counts_slots(rows[0]):
        raise InputError("the first row could number the slots: delete it, or use --as sequence")
    return from_rows(rows, "sequence", "rows")


def _refuse_decimal_commas(words: dict[int, list[str]]) -> None:
    """Every value is two numbers joined by a comma. Only a column of slots explains that."""
    firsts = parse_numbers([row[0] for row in words.values()])
    if sum(map(len, words.values())) > 2 and not (len(firsts) > 2 and counts_slots(firsts)):
        raise InputError(
            "the commas could be decimal commas, or could divide columns or blocks: "
            "use --decimal comma, --column, --as blocks or --as sequence"
        )
