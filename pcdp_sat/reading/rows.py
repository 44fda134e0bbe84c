"""Numbers without brackets: a run of digits, a plain list, or rows of them."""

import csv
import re
from contextlib import suppress
from dataclasses import replace

from pcdp_sat.designs.channels import MAX_LABEL
from pcdp_sat.designs.hop_table import is_partition
from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.columns import (
    Row,
    counts_slots,
    is_known_heading,
    is_slot_heading,
    read_columns,
)
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.interpreting import resembles_blocks
from pcdp_sat.reading.text import (
    QuotingError,
    looks_numeric,
    parse_numbers,
    spells_number,
    split_list,
    without_comments,
)
from pcdp_sat.support.errors import InputError

_UNIT = re.compile(r"(?<=\d) ?([kMG]?Hz)\b", re.IGNORECASE)
_LABEL = re.compile(r"^\s*[A-Za-z_][\w ]*:?[:=](?=\s*[-+]?\d)")
_NARROW = 3
_PLAIN = str.maketrans("", "", "0123456789- \n")
_PLAIN_LIST = "a plain list"
_COEFFICIENTS = re.compile(
    r"radix\s*=\s*(2|10|16)\b.{0,2000}?(?:_vector|coefdata)\s*=(.*)", re.DOTALL | re.IGNORECASE
)
_QUOTING_RECORD = re.compile(
    r'^(?:[^"\n#%]*+(?<![^,;\t\n ])"(?:[^"]|""){0,10000}+"(?![^,;\t\n]))++[^"\n]*+$', re.MULTILINE
)
_COMMENTED_ROW = re.compile(r"^[#%][^\s,;]*[,;\t].*\d", re.MULTILINE)
_LINK_HEADING = re.compile(
    r"\W*(link|radio|id|name|seq(uence)?|set|user|net(work)?)[\s_]*(id)?\W*", re.I
)


def read_whole_numbers(text: str) -> Candidate | None:
    """A short cut for the commonest long file: plain integers on one line, or one on each."""
    text = text.strip()
    if text.translate(_PLAIN) or ("\n" in text and " " in text) or re.search(r"\s0\d", " " + text):
        return None
    with suppress(ValueError):
        hops = list(map(int, text.split()))
        if len(hops) > 1 and max(max(hops), -min(hops)) < MAX_LABEL:
            return Candidate([hops], origin=_PLAIN_LIST)
    return None


def read_hexadecimal(text: str) -> Candidate | None:
    """A memory image, as Verilog's $readmemh takes it."""
    if not re.fullmatch(r"\s*([\da-fA-F]{1,14}\b\s*)+", text) or not re.search("[a-fA-F]", text):
        return None
    return Candidate([[int(word, 16) for word in text.split()]], origin="hexadecimal words")


def read_coefficients(text: str) -> Candidate | None:
    """A .coe file, which states its radix."""
    if not (match := _COEFFICIENTS.search(text)):
        return None
    words = split_list(re.sub(r"(?m)^\s*;.*", "", match[2]).partition(";")[0])
    try:
        values = [int(word, int(match[1])) for word in words]
    except ValueError:
        raise InputError(f"the vector is not all whole numbers in radix {match[1]}") from None
    return Candidate([values], origin=f"a vector in radix {match[1]}") if values else None


def _with_whole_records(text: str) -> str:
    """A quoted field of CSV may hold line breaks. Later lines keep their numbers."""

    def joined(record: re.Match[str]) -> str:
        line = re.sub(r'"[^"]*"', _plain_field, record[0])
        return line + "\n" * record[0].count("\n")

    return _QUOTING_RECORD.sub(joined, text)


def _plain_field(field: re.Match[str]) -> str:
    """Inside quotes, the mark of a comment starts none."""
    if "\n" not in field[0]:
        return field[0]
    return re.sub(r"\n|(?<!^.)(?:[#%]|/[/*])", " ", field[0])


def read_text_rows(text: str, bare: str, hints: Hints) -> Candidate:
    """Of a text with its comments, which may look like data, and of the same without them."""
    if '"' in text:
        text = _with_whole_records(text)
        bare = without_comments(text)
    if not re.search(r"\d", bare) and (numbers := re.search(r"\d[, ] *\d", text)):
        line = text.count("\n", 0, numbers.start()) + 1
        raise InputError(
            f"the only numbers are in comments, which start with #, % or //, as on line {line}: "
            "copy the table to a file of its own"
        )
    table = read_rows(bare, hints)
    if table.is_from_columns and (row := _COMMENTED_ROW.search(text, 1)):
        line = text.count("\n", 0, row.start()) + 1
        remark = f"line {line} looks like a row, but starts as a comment does, and was skipped"
        return replace(table, remarks=(*table.remarks, remark))
    return table


def read_rows(text: str, hints: Hints) -> Candidate:
    if re.search(r"\d[a-dfA-DF]|\b[a-fA-F]\d", text) and read_hexadecimal(text):
        raise InputError("the numbers look hexadecimal: write them with 0x, or name the file .mem")
    if len({unit.lower() for unit in _UNIT.findall(text)}) == 1:
        text = _UNIT.sub("", text)
    lines = {
        number: line for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;|"-')
    }
    if len(lines) == 1:
        lines = {number: _LABEL.sub("", line) for number, line in lines.items()}
    separator = _separator(list(lines.values()))
    if separator and all(map(_LABEL.match, lines.values())):  # a label is a field of its own
        lines = {n: _LABEL.sub(rf"\g<0>{separator}", line) for n, line in lines.items()}
    rows = [Row(number, _fields(line, separator) or [""]) for number, line in lines.items()]
    first = next((i for i in range(len(rows)) if _is_data(rows[i], rows[-1])), None)
    if first is None:
        if numbered := next((n for n, line in lines.items() if re.search(r"\d", line)), None):
            example = lines[numbered].strip()[:60]
            raise QuotingError(
                "the file has no table: no list in brackets, and no line that is mostly numbers. "
                f"Line {numbered}, for one, is {example!r}",
                example,
            )
        raise InputError("there are no numbers in the file")
    if first > 1 and _is_spoilt_data(rows[first - 1], above=rows[first - 2]):
        first -= 1
    heading = rows[first - 1].fields if first else []
    body = rows[first:]
    if not separator and not heading and (logged := _logged_lists(body)):
        if not hints.layout:
            raise InputError(
                "each line has some words and then a list: use --as set or --as sequence"
            )
        return _read_list(logged, hints)
    is_labelled = all(not looks_numeric(row.fields[0]) for row in body)
    if hints.layout == "set" and not hints.column:
        is_numbered = bool(heading and _LINK_HEADING.fullmatch(heading[0]))
        if (is_labelled or is_numbered) and not any(is_known_heading(r.fields[0]) for r in body):
            return _read_list({row.line: " ".join(row.fields[1:]) for row in body}, hints)
    if is_labelled and len(body[0].fields) > len(body) + 1:
        return read_columns(*_transposed(body), hints)
    if hints.column or _is_heading(heading, body, separator, hints):
        return read_columns(heading, body, hints)
    table = _read_list({row.line: lines[row.line] for row in body}, hints)
    origin = table.origin or f"{len(table.rows)} rows"
    if first:
        origin += f", below the title {' '.join(heading).strip()[:40]!r}"
    return replace(table, origin=origin, used_options=("decimal",))


def _logged_lists(body: list[Row]) -> dict[int, str] | None:
    """Lines such as "ID 3A 00 hops 3 12 1 7": the numbers after the last word, in each."""
    lists = {}
    labels = set()
    for row in body:
        words = " ".join(row.fields).split()
        last = max((i for i, word in enumerate(words) if not spells_number(word)), default=0)
        if last == 0 or len(words) - last - 1 <= _NARROW or looks_numeric(words[last]):
            return None
        lists[row.line] = " ".join(words[last + 1 :])
        labels.add((last, words[last]))
    return lists if len(labels) == 1 and len(body) > 1 else None


def _is_heading(words: list[str], body: list[Row], separator: str, hints: Hints) -> bool:
    """Do the words above the numbers head their columns, or are they a title?"""
    filled = max(len(row.fields) - row.fields.count("") for row in body)
    is_known = any(map(is_known_heading, words))
    if hints.layout == "tuples":
        return filled <= len(words) and any(map(is_slot_heading, words))
    if filled > len(words) or hints.layout not in (None, "sequence", "set"):
        return False
    if hints.layout == "sequence" and not is_known:
        return False
    if separator or len(words) == filled == 1:
        return True
    is_phrase = len(words) > filled or any(map(spells_number, words))
    return filled > 1 and (not is_phrase or (is_known and filled <= _NARROW))


def _separator(lines: list[str]) -> str:
    """What divides the columns, judged by the last lines. Empty for spaces."""
    sample = [re.sub('"[^"]*"', "", line).strip(" ") for line in lines[-20:]]
    for mark in "\t;|,":
        if 2 * sum(mark in line for line in sample) > len(sample):
            return mark
    return ""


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
    if len(row.fields) == len(last.fields) and spells_number(row.fields[0]):
        return True
    words = " ".join(row.fields).split()
    if 2 * sum(map(looks_numeric, words)) > len(words):
        return True
    expected = _numeric_positions(last)
    if not expected or not expected <= _numeric_positions(row):
        return False
    return len(expected) > 1 or len(row.fields) <= len(last.fields)


def _numeric_positions(row: Row) -> set[int]:
    return {i for i, field in enumerate(row.fields) if looks_numeric(field)}


def _is_spoilt_data(row: Row, above: Row) -> bool:
    """Under a heading, a row such as "about 11" is a bad value, and no second heading."""
    if not any(map(is_known_heading, above.fields)) or any(map(is_known_heading, row.fields)):
        return False
    return any(map(spells_number, " ".join(row.fields).split()))


def _transposed(body: list[Row]) -> tuple[list[str], list[Row]]:
    """Rows that each start with their heading."""
    if len({len(row.fields) for row in body}) > 1:
        raise InputError(f"the labelled rows from line {body[0].line} on differ in length")
    heading, *columns = zip(*(row.fields for row in body), strict=True)
    return list(heading), [Row(body[0].line, list(column)) for column in columns]


def _read_list(lines: dict[int, str], hints: Hints) -> Candidate:
    text = "\n".join(lines.values())
    if hints.decimal == "comma":
        lines = {number: re.sub(r"(?<=\d),(?=\d)", ".", line) for number, line in lines.items()}
    words = {number: split_list(line, f"line {number}: ") for number, line in lines.items()}
    flat = [word for row in words.values() for word in row]
    is_one_run = len(flat) == 1 and flat[0].isdigit() and hints.layout is None
    if hints.layout == "digits" or is_one_run:
        return Candidate([parse_numbers(list("".join(flat)))], origin="a run of digits")
    if hints.layout is None and any(re.fullmatch(r"0\d{4,}|\d{19,}", word) for word in set(flat)):
        raise InputError(
            "these could be numbers, or runs of digits: use --as sequence or --as digits"
        )
    if not hints.decimal and not hints.layout and re.fullmatch(r'("?-?\d+,\d+"?([;\s]+|$))+', text):
        _refuse_decimal_commas(words)

    rows = [parse_numbers(row, f"line {number}: ") for number, row in words.items()]
    widths = set(map(len, rows))
    hops = [x for row in rows for x in row]
    if not hops:
        raise InputError("there are no numbers in the file")
    if hints.layout in (None, "sequence", "set") and (len(rows) == 1 or widths == {1}):
        return Candidate([hops], origin=_PLAIN_LIST)
    columns = list(zip(*rows, strict=False))
    possible_slots = columns[:2] if widths == {2} else columns[:1]
    has_slots = len(rows) > 2 and any(map(counts_slots, possible_slots))
    as_columns = [Row(number, row) for number, row in words.items()]
    if (
        hints.layout == "set"
        and has_slots
        and columns[0][-1] > max(map(max, columns[1:]), default=0)
    ):
        return read_columns([], as_columns, hints)
    if hints.layout:
        return Candidate(rows, "rows")
    if not has_slots and all(line.rstrip().endswith(",") for line in list(lines.values())[:-1]):
        return Candidate([hops], origin=f"{len(rows)} lines that run on after a comma")
    if is_partition(rows) or (resembles_blocks(rows) and not has_slots and len(widths) > 1):
        return Candidate(rows, "rows")
    if has_slots or (len(columns) > 1 and max(widths) <= _NARROW < len(rows)):
        return read_columns([], as_columns, hints)
    if len(rows) == 2 and len(widths) == 1 and counts_slots(rows[0]):
        raise InputError("the first row could number the slots: delete it, or use --as sequence")
    return Candidate(rows, "rows")


def _refuse_decimal_commas(words: dict[int, list[str]]) -> None:
    """Every value is two numbers joined by a comma. Only a column of slots explains that."""
    firsts = parse_numbers([row[0] for row in words.values()])
    if sum(map(len, words.values())) > 2 and not (len(firsts) > 2 and counts_slots(firsts)):
        raise InputError(
            "the commas could be decimal commas, or could divide columns or blocks: "
            "use --decimal comma, --column, --as blocks or --as sequence"
        )
