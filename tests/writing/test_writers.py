import shutil
import subprocess
from pathlib import Path

import pytest

FORMATS = ["text", "json", "csv", "c", "latex", "sage", "gap"]
REQUESTS = [
    "9 3",
    "1 1",
    "5 1",
    "4 4",
    "2 2",
    "12 --channels -2:1",
    "12 --channels 902.3:902.9:0.2",
]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("asked", REQUESTS)
def test_verify_reads_what_find_writes(pcdp, form, asked):
    found = pcdp(f"find {asked} --format json").json
    assert pcdp(f"find {asked} --format {form} -o design").code == 0
    result = pcdp("verify design --format json")
    assert result.code == 0, result
    assert [result.json[key] for key in ("n", "m", "index")] == [
        found[key] for key in ("n", "m", "index")
    ]
    if form in ("text", "json", "csv", "c"):
        assert result.json["channels"] == sorted(set(found.get("hops", found["sequence"])))


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
@pytest.mark.parametrize(
    "channels",
    ["0:255", "1:256", "-129:126", "-128:127", "0.5:128:0.5", "2402000000:4952000000:10000000"],
)
def test_the_c_header_compiles_and_holds_the_table(pcdp, channels):
    hops = pcdp("find 256 --format json --channels", channels).json
    pcdp("find 256 -o table.h --identifier table --channels", channels)
    Path("main.c").write_text(
        '#include <stdio.h>\n#include "table.h"\n#include "table.h"\n'
        'int main(void) { for (int i = 0; i < TABLE_LENGTH; i++) printf("%f ", 1.0 * table[i]); }'
    )
    subprocess.run(["cc", "-std=c99", "-Wall", "-Werror", "main.c"], check=True)
    printed = subprocess.check_output(["./a.out"], text=True).split()
    assert list(map(float, printed)) == hops.get("hops", hops["sequence"])


def test_an_identifier_cannot_carry_code(pcdp):
    assert pcdp("find 9 3 --format c --identifier", "x[1];int y").code == 2


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ('{"index": 2, "sequence": [0, 1, 0, 1]}', "difference 2 occurs 4 times"),
        ('{"n": 5, "sequence": [0, 0, 1, 1]}', "claims n = 5"),
        ('{"m": 3, "sequence": [0, 0, 1, 1]}', "claims m = 3"),
        ('{"n": 5, "blocks": [[0, 1], [2, 3]]}', "point 4 is missing"),
        ('{"status": "optimal", "sequence": [0, 1, 0, 1]}', "no index is below 4, but 2 exists"),
        ('{"sequence": [0, 0, 1, 1], "hops": [5, 6, 5, 6]}', "not the same design"),
        ('{"sequence": [0, 0, 1, 1], "constraints": {"min_gap": 1}}', "has gap 0"),
        ("# pcdp format_version=1 kind=pcdp n=4 m=2 index=2\n0 1 0 1", "difference 2"),
    ],
)
def test_false_claims_in_a_file(pcdp, content, fault):
    Path("design").write_text(content)
    result = pcdp("verify design")
    assert result.code == 1
    assert fault in result.out


@pytest.mark.parametrize(
    ("form", "name"),
    [("c", "int"), ("c", "class"), ("c", "uint8_t"), ("sage", "lambda"), ("gap", "fi")],
)
def test_reserved_words_are_refused(pcdp, form, name):
    assert pcdp(f"find 9 3 --format {form} --identifier {name}").code == 2
    assert pcdp(f"find 9 3 --format {'gap' if form == 'c' else 'c'} --identifier {name}").code == 0


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_a_second_header_is_never_skipped_in_silence(pcdp):
    pcdp("find 9 3 -o a.h")
    pcdp("find 7 7 --count 3 -o b.h")
    pcdp("find 7 7 --count 3 -o c.h --identifier links")
    for other, code in ("b.h", 1), ("c.h", 0):
        Path("main.c").write_text(
            f'#include "a.h"\n#include "{other}"\nint main(void) {{ return hops[0]; }}'
        )
        assert subprocess.run(["cc", "main.c"], capture_output=True).returncode == code


@pytest.mark.parametrize(
    "line",
    [
        "find 255 2",
        "find 240 40",
        "ingredient cdm 101",
        "find 80 9 --count 3",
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


def test_a_grid_of_indices(pcdp):
    assert pcdp("table --n 13:14 --m 2:4 --grid").out == "n \\ m,2,3,4\n13,7,4,3\n14,8,5,3\n"
    assert "83 & 41 & 27--28" in pcdp("table --n 83 --m 2:3 --grid --format latex").out
