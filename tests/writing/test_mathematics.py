"""What pcdp writes for LaTeX and GAP, given to those programs."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from pcdp_sat import load

needs_gap = pytest.mark.skipif(not shutil.which("gap"), reason="needs GAP")

INDEX_IN_GAP = """
IndexOf := function(blocks, n)
    local differences;
    differences := Concatenation(List(blocks, b -> List(Arrangements(b, 2), p -> p[1] - p[2])));
    return Maximum(List(Collected(differences mod n), pair -> pair[2]));
end;;
"""


@pytest.mark.parametrize(
    "line",
    [
        "find 255 2",
        "find 240 40",
        "ingredient cdm 101",
        "ingredient cdm 53 --rows 53",
        "ingredient pdm 7:12",
        "find 80 9 --count 3 --time-limit 0",
        "find 79 79 --count 73",
        "find 5 5 --count 100 --time-limit 0",
        "table --n 200:203 --grid",
    ],
)
def test_latex_fits_the_page(pcdp, line):
    assert pcdp(line, "-o", "part.tex").code == 0
    assert pcdp("verify part.tex").code == (2 if "--grid" in line else 0)
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    Path("page.tex").write_text(
        r"\documentclass{article}\usepackage{longtable}\begin{document}\input{part}\end{document}"
    )
    log = subprocess.check_output(["pdflatex", "-halt-on-error", "page.tex"], text=True)
    assert "Overfull" not in log


@pytest.mark.parametrize("line", ["find 79 79 --count 73", "find 5 5 --count 37 --time-limit 0"])
def test_a_tall_set_reads_back_whole(pcdp, line):
    pcdp(line, "-o", "set.tex")
    assert list(load("set.tex")) == pcdp(f"{line} --format json").json["sequences"]


def printed_by_gap(script):
    script = f'SetPrintFormattingStatus("*stdout*", false);\n{script}'
    run = subprocess.run(["gap", "-q", "-A"], input=script, capture_output=True, text=True)
    assert not run.stderr
    return run.stdout


@needs_gap
def test_gap_reads_each_kind_of_file(pcdp):
    lines = {"blocks": "find 240 40", "sequences": "find 7 7 --count 3", "M": "ingredient hdm 20"}
    for name, line in lines.items():
        pcdp(line, "-o", f"{name}.g", "--identifier", name)
    pcdp("ingredient cdm 5:7 -o table.g")
    script = "".join(f'Read("{name}.g");\n' for name in (*lines, "table"))
    script += INDEX_IN_GAP + "Print([IndexOf(blocks, 240), sequences, M, Length(cdm_7)]);"
    assert json.loads(printed_by_gap(script)) == [
        pcdp(f"{lines['blocks']} --format json").json["index"],
        pcdp(f"{lines['sequences']} --format json").json["sequences"],
        pcdp(f"{lines['M']} --format json").json["matrix"],
        4,
    ]


@needs_gap
def test_a_name_is_refused_if_gap_would_refuse_it(pcdp):
    names = ["Size", "Order", "Group", "Rows", "Partition", "E", "time", "hops", "Hops", "M"]
    is_taken = printed_by_gap(f"Print(List({json.dumps(names)}, IsReadOnlyGlobal));")
    codes = [pcdp(f"find 9 3 --format gap --identifier {name}").code for name in names]
    assert codes == [2 if taken else 0 for taken in json.loads(is_taken)]
