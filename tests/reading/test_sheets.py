"""No cell of a spreadsheet is dropped in silence."""

import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from pcdp_sat import InputError, load

ERROR = "an error"
FORMULA = "a formula that was never worked out"
MERGED = "merged with the cell above"


def write_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for i, row in enumerate(rows, 1):
            for j, value in enumerate(row, 1):
                if value == MERGED:
                    sheet.merge_cells(start_row=i - 1, end_row=i, start_column=j, end_column=j)
                else:
                    sheet.cell(i, j, {ERROR: "#DIV/0!", FORMULA: "=1+2"}.get(value, value))
    book.save(path)


def ods_cell(value, is_spanning):
    if value == MERGED:
        return table.CoveredTableCell()
    if value in (FORMULA, None):
        return table.TableCell(formula="of:=1+2") if value else table.TableCell()
    if value == ERROR:
        value = "#DIV/0!"
        kind = {"formula": "of:=1/0", "valuetype": "string", "stringvalue": ""}
    elif isinstance(value, str):
        kind = {"valuetype": "string"}
    else:
        kind = {"valuetype": "float", "value": value}
    cell = table.TableCell(**kind, numberrowsspanned=2 if is_spanning else 1)
    cell.addElement(text.P(text=value))
    return cell


def write_ods(path, sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row, below in zip(rows, [*rows[1:], []], strict=True):
            sheet.addElement(line := table.TableRow())
            for j, value in enumerate(row):
                line.addElement(ods_cell(value, below[j : j + 1] == [MERGED]))
    book.save(str(path))


@pytest.fixture(params=["xlsx", "ods"])
def saved(request, tmp_path):
    def save(**sheets):
        path = tmp_path / f"book.{request.param}"
        {"xlsx": write_xlsx, "ods": write_ods}[request.param](path, sheets)
        return path

    return save


def test_the_sheet_with_the_table_is_found(saved):
    north = [["Link plan"], ["slot", "channel", "note"], [0, 3, "sync, first"], [1, 9], [2, 5]]
    assert list(load(saved(About=[["Made in the lab"]], North=north))) == [3, 9, 5]
    path = saved(**{"North": north, "South side": [[7], [8.5], [7]]})
    with pytest.raises(InputError, match="--sheet 'South side'"):
        load(path)
    assert list(load(path, sheet="south side")) == [7, 8.5, 7]


@pytest.mark.parametrize(
    ("fault", "words"), [(ERROR, "#DIV/0!"), (FORMULA, "no saved value"), (MERGED, "merged with")]
)
@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([["channel"], [3], ["?"], [5], [7]], "A3"),
        ([["channel"], [3], [9], [5], ["?"]], "A5"),
        ([[], [None, 3], [None, 9], [None, "?"], [None, 7]], "B4"),
        ([["slot", "channel"], [0, 3], [1, 9], [2, "?"], [3, 4]], "B4"),
        ([[3, 9, 5, 7, 1], [4, 4, "?", 8, 2]], "C2"),
        ([[3, 9, 5, 7, 1], [4, 4, 6, 8, "?"]], "E2"),
    ],
)
def test_a_cell_with_no_value_is_named(saved, rows, cell, fault, words):
    path = saved(Plan=[[fault if value == "?" else value for value in row] for row in rows])
    with pytest.raises(InputError, match=f"cell {cell} holds .*{words}"):
        load(path)


@pytest.mark.parametrize("fault", [ERROR, FORMULA])
def test_the_first_cell_with_no_value_is_no_title(saved, fault):
    with pytest.raises(InputError, match="cell A1"):
        load(saved(Plan=[[fault], [3], [9], [5]]))


@pytest.mark.parametrize("fault", [ERROR, FORMULA, MERGED])
def test_a_fault_beside_the_table_does_no_harm(saved, fault):
    rows = [["slot", "channel", "power"], [0, 3, 14], [1, 9, fault], [2, 5, 10]]
    assert list(load(saved(Plan=rows))) == [3, 9, 5]


@pytest.mark.parametrize(
    ("rows", "cell"), [([[3], [9], [None], [5]], "A3"), ([[3, 9, None, 5]], "C1")]
)
def test_an_empty_cell_gets_a_remark(saved, rows, cell):
    found = load(saved(Plan=rows))
    assert (list(found), cell in found.remarks[0]) == ([3, 9, 5], True)


@pytest.mark.parametrize("at", [0, 2, 4])
def test_an_error_in_the_old_format(tmp_path, at):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan")
    for row in range(5):
        if row == at:
            sheet.row(row).set_cell_error(0, "#DIV/0!")
        else:
            sheet.write(row, 0, row + 7)
    book.save(tmp_path / "book.xls")
    with pytest.raises(InputError, match=f"cell A{at + 1} holds the error #DIV/0!"):
        load(tmp_path / "book.xls")


def test_no_note_hides_a_hop_or_spoils_the_table(saved, tmp_path):
    rows = [["note", "channel"], ["#1", 3], ["5% loss", 9], ["a", 5], [None], [None, None, "to do"]]
    assert list(load(saved(Plan=rows))) == [3, 9, 5]
    in_words = [["Plan", None, 2024], ["freq"], *([f"{mhz} MHz"] for mhz in (903, 909, 905))]
    assert list(load(saved(Plan=in_words))) == [903, 909, 905]
    (tmp_path / "t.csv").write_text("note,channel\n#1,3\na,9\nb,5\n")
    assert "line 2 looks like a row" in load(tmp_path / "t.csv").remarks[0]


def test_zeros_that_only_stand_in_for_results(tmp_path):
    write_xlsx(tmp_path / "first.xlsx", {"Plan": [[3], [9], [FORMULA], [FORMULA]]})
    with (
        zipfile.ZipFile(tmp_path / "first.xlsx") as old,
        zipfile.ZipFile(tmp_path / "book.xlsx", "w") as new,
    ):
        for name in old.namelist():
            data = old.read(name).replace(b"<v></v>", b"<v />")
            new.writestr(name, data.replace(b"<v />", b"<v>0</v>").replace(b"<v/>", b"<v>0</v>"))
    with pytest.raises(InputError, match="cell A3 holds a formula with no saved value"):
        load(tmp_path / "book.xlsx")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("error_mid.xlsx", "cell A7 holds the error #N/A"),
        ("uncached_tail.xlsx", "no saved value (6 cells do)"),
        ("stray_cell.xlsx", "GR100000"),
    ],
)
def test_improve_writes_no_shorter_table(pcdp, inputs, name, words):
    result = pcdp("improve -o better.csv", inputs / "sheets" / name)
    assert (result.code, words in result.err, Path("better.csv").exists()) == (2, True, False)


def test_a_note_of_two_lines(inputs, tmp_path):
    assert list(load(inputs / "sheets/two_line_note.csv")) == [11, 13, 12, 11]
    (tmp_path / "t.csv").write_text('channel;note\n3;"see #4,\n7;8\n""5%"" loss"\n9;\nx;\n5;\n')
    with pytest.raises(InputError, match="line 6, column 'channel': 'x'"):
        load(tmp_path / "t.csv")
