"""What calamine does not tell of a spreadsheet. It gives a faulty cell as an empty one."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

Address = tuple[int, int]
"""A row and a column, each from 0."""

UNSAVED = "a formula with no saved value"
_MOST_FAULTS = 100_000


@dataclass
class Survey:
    faults: dict[Address, str] = field(default_factory=dict)
    """What each cell holds in place of a value."""
    merged: list[tuple[Address, Address]] = field(default_factory=list)
    filled: int = 0
    corner: Address = (0, 0)
    """The last row and the last column that hold anything."""

    def note(self, first: Address, last: Address, fault: str | None) -> None:
        """Cells that hold the same, from the first to the last."""
        self.filled += (last[0] - first[0] + 1) * (last[1] - first[1] + 1)
        self.corner = max(self.corner[0], last[0]), max(self.corner[1], last[1])
        if fault:
            for place in places(first, last):
                if len(self.faults) >= _MOST_FAULTS:
                    raise ValueError(f"more than {_MOST_FAULTS:,} cells hold {fault}, or the like")
                self.faults[place] = fault


def places(first: Address, last: Address) -> Iterator[Address]:
    for row in range(first[0], last[0] + 1):
        for column in range(first[1], last[1] + 1):
            yield row, column


def cell_name(place: Address) -> str:
    """
    >>> cell_name((6, 27))
    'AB7'
    """
    letters = ""
    rest = place[1] + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{place[0] + 1}"


def _place_of(name: str) -> Address:
    letters = name.rstrip("0123456789")
    column = 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(name[len(letters) :]) - 1, column - 1


def survey_sheets(data: bytes) -> dict[str, Survey]:
    """By the name of the sheet. It is empty for an .xlsb file."""
    if not data.startswith(b"PK"):
        return dict(_survey_xls(data))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if "xl/workbook.xml" in parts:
            return dict(_survey_xlsx(archive, parts))
        return dict(_survey_ods(archive)) if "content.xml" in parts else {}


def _survey_xls(data: bytes) -> Iterator[tuple[str, Survey]]:
    import xlrd  # a whole parser, which only the old format needs

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)
    for sheet in book.sheets():
        survey = Survey()
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in enumerate(cells):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    fault = f"the error {xlrd.error_text_from_code.get(cell.value, cell.value)}"
                    survey.note((row, column), (row, column), fault)
                elif cell.ctype != xlrd.XL_CELL_EMPTY:
                    survey.note((row, column), (row, column), None)
        yield sheet.name, survey


def _local(name: str) -> str:
    """Namespaces differ between the versions of each format."""
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.items()}


def _survey_xlsx(archive: zipfile.ZipFile, parts: dict[str, str]) -> Iterator[tuple[str, Survey]]:
    book = ElementTree.fromstring(archive.read(parts["xl/workbook.xml"]))
    links = ElementTree.fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    wants_calculation = any(
        settings.get("fullCalcOnLoad") in ("1", "true") for settings in book.iterfind("{*}calcPr")
    )
    for sheet in map(_attributes, book.iterfind("{*}sheets/{*}sheet")):
        path = posixpath.normpath(posixpath.join("/xl", targets[sheet["id"]])).lstrip("/")
        with archive.open(parts[path.lower()]) as part:
            ends = (element for _, element in ElementTree.iterparse(part))
            yield sheet["name"], _survey_xlsx_sheet(ends, wants_calculation)


def _survey_xlsx_sheet(elements: Iterator[Element], wants_calculation: bool) -> Survey:
    survey = Survey()
    results: dict[Address, str | None] = {}
    row = -1
    for element in elements:
        if _local(element.tag) != "row":
            continue
        # A row or a cell that does not give its place follows the one before it.
        row = int(element.get("r", row + 2)) - 1
        column = -1
        for cell in element:
            if name := cell.get("r"):
                row, column = _place_of(name)
            else:
                column += 1
            inside = {_local(child.tag): child.text for child in cell}
            value = inside.get("v")
            fault = None
            if cell.get("t") == "e":
                fault = f"the error {value}"
            elif "f" in inside and not value and not (cell.get("t") == "str" and "v" in inside):
                fault = UNSAVED
            if "f" in inside:
                results[row, column] = value
            if value or fault or "is" in inside:
                survey.note((row, column), (row, column), fault)
        element.clear()
    # Some programs save 0 for every formula, and leave the work to whoever opens the file.
    if wants_calculation and set(results.values()) == {"0"}:
        survey.faults.update(dict.fromkeys(results, UNSAVED))
    return survey


def _survey_ods(archive: zipfile.ZipFile) -> Iterator[tuple[str, Survey]]:
    survey = Survey()
    row = 0
    with archive.open("content.xml") as part:
        for _, element in ElementTree.iterparse(part):
            if _local(element.tag) == "table-row":
                height = int(_attributes(element).get("number-rows-repeated", 1))
                _survey_ods_rows(survey, element, row, height)
                row += height
                element.clear()
            elif _local(element.tag) == "table":
                yield _attributes(element).get("name", ""), survey
                survey = Survey()
                row = 0


def _survey_ods_rows(survey: Survey, cells: Element, row: int, height: int) -> None:
    column = 0
    for cell in cells:
        given = _attributes(cell)
        shown = "".join(cell.itertext()).strip()
        width = int(given.get("number-columns-repeated", 1))
        fault = None
        if given.get("value-type") == "error" or (
            "formula" in given and re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", shown)
        ):
            fault = f"the error {shown}"
        elif "formula" in given and "value-type" not in given and not len(cell):
            fault = UNSAVED
        if fault or "value-type" in given:
            survey.note((row, column), (row + height - 1, column + width - 1), fault)
        down = int(given.get("number-rows-spanned", 1))
        across = int(given.get("number-columns-spanned", 1))
        if down * across > 1:
            survey.merged.append(((row, column), (row + down - 1, column + across - 1)))
        column += width
