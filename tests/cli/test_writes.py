"""Files change all together or not at all, and a run says what it has changed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import pcdp_sat

POOR = "int hops[] = {1, 1, 1, 2, 2, 2, 3, 3, 3};\n"
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs links and /dev/full")


def folder():
    return {path.name: path.read_text() for path in Path().iterdir()}


@pytest.fixture
def replacing_fails(monkeypatch):
    """Make the calls of `os.replace` with these numbers fail, counted from 1."""

    def install(*numbers):
        calls, replace = [], os.replace

        def failing(*paths):
            calls.append(paths)
            if len(calls) in numbers:
                raise OSError(1, "Operation not permitted")
            replace(*paths)

        monkeypatch.setattr(os, "replace", failing)

    return install


@pytest.mark.parametrize("has_links", [True, False])
def test_if_one_file_cannot_be_replaced_none_is(pcdp, replacing_fails, monkeypatch, has_links):
    def no_links(*_):
        raise OSError(95, "Operation not supported")

    for name in "a.c", "b.c":
        Path(name).write_text(POOR)
    if not has_links:
        monkeypatch.setattr(os, "link", no_links)
    replacing_fails(2)
    result = pcdp("improve a.c b.c --in-place --index 5 --no-keep")
    assert (result.code, folder()) == (4, {"a.c": POOR, "b.c": POOR})
    assert result.err == "Error: cannot write b.c: Operation not permitted\n"


def test_a_formula_is_not_left_without_its_proof(pcdp, replacing_fails):
    replacing_fails(2)
    assert (pcdp("find 6 2 --proof p.drat").code, folder()) == (4, {})


def test_a_file_that_cannot_be_put_back_is_named_and_its_content_kept(pcdp, replacing_fails):
    for name in "a.c", "b.c":
        Path(name).write_text(POOR)
    replacing_fails(2, 3)
    result = pcdp("improve a.c b.c --in-place --index 5 --no-keep")
    (backup,) = Path().glob(".pcdp-*")
    assert (result.code, backup.read_text(), backup.name in result.err) == (4, POOR, True)
    assert "has changed a.c." in result.err


@pytest.mark.parametrize("name", [b"radio.c", b"r\xe9seau.c"])
@pytest.mark.parametrize(("output", "code"), [("/dev/full", 4), ("/dev/null", 0)])
def test_a_change_is_told_whatever_follows(pcdp, command, name, output, code):
    Path(os.fsdecode(name)).write_text(POOR)
    with open(output, "wb") as out:
        run = subprocess.run(
            [*command("improve --in-place"), name], stdout=out, stderr=subprocess.PIPE
        )
    assert (run.returncode, run.stderr.count(b"This run has changed r")) == (code, 1)
    assert Path(os.fsdecode(name)).read_text() != POOR


@pytest.mark.parametrize("line", ["improve radio.c --in-place", "find 9 3 -o radio.c"])
def test_a_broken_hard_link_is_named(pcdp, line):
    Path("radio.c").write_text(POOR)
    os.link("radio.c", "other.c")
    assert "radio.c was a hard link" in pcdp(line).err
    assert Path("other.c").read_text() == POOR != Path("radio.c").read_text()


def test_python_warns_of_a_broken_hard_link(pcdp):
    Path("a.txt").touch()
    os.link("a.txt", "b.txt")
    with pytest.warns(UserWarning, match="hard link"):
        pcdp_sat.save([1, 2, 1], "a.txt")


def test_two_names_of_one_file_are_refused(pcdp):
    Path("a.c").write_text(POOR)
    os.link("a.c", "b.c")
    assert "given twice" in pcdp("improve a.c b.c --in-place").err


@pytest.mark.parametrize(
    ("line", "target"),
    [
        ("improve work/radio.c --in-place", "work/radio.c"),
        ("find 83 3 -o work/radio.c", "work/radio.c"),
        ("grid --n 83 --m 3 --store work/s.db", "work/s.db"),
        ("merge s.db --store work/s.db", "work/s.db"),
    ],
)
@pytest.mark.parametrize("is_folder", [False, True])
def test_what_is_read_only_is_refused_at_once(pcdp, monkeypatch, line, target, is_folder):
    Path("work").mkdir()
    Path("work/radio.c").write_text(POOR)
    pcdp("grid --n 5 --m 2 --store s.db")
    shutil.copy("s.db", "work")
    locked = Path("work" if is_folder else target).resolve()
    # No mode stops root, which the tests may run as.
    monkeypatch.setattr(os, "access", lambda p, mode: mode != os.W_OK or p.resolve() != locked)
    monkeypatch.setattr("pcdp_sat.problems.pipeline.work_on", None)
    result = pcdp(line)
    assert (result.code, "read-only" in result.err, "folder" in result.err) == (2, True, is_folder)


@pytest.mark.parametrize("program", ["patch -p0", "git apply"])
@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("radio.c", "radio.c"),
        ("./radio.c", "radio.c"),
        ("src/radio.c", "src/radio.c"),
        ("src/../src//radio.c", "src/radio.c"),
        ("{here}/src/radio.c", "src/radio.c"),
        ("../here/src/radio.c", "src/radio.c"),
        ("link.c", "src/radio.c"),
        ("src/my radio.c", "src/my radio.c"),
        ('src/a\t"b".c', 'src/a\t"b".c'),
        ("../radio.c", "../radio.c"),
    ],
)
def test_a_diff_applies_to_the_right_file(pcdp, monkeypatch, program, typed, meant):
    if not shutil.which(program.split()[0]):
        pytest.skip(f"needs {program}")
    Path("here/src").mkdir(parents=True)
    monkeypatch.chdir("here")
    names = {"radio.c", "src/radio.c", "../radio.c", meant}
    for name in names:
        Path(name).write_text(POOR)
    Path("link.c").symlink_to("src/radio.c")
    result = pcdp("improve --format diff", typed.format(here=Path.cwd()))
    is_outside = meant.startswith("..")
    assert ("patch -d / -p0" in result.err) == is_outside
    for place in (".", "/") if is_outside else (".",):
        subprocess.run(program.split(), input=result.out, text=True, cwd=place, capture_output=True)
    assert {name for name in names if Path(name).read_text() != POOR} == {meant}


def test_a_huge_input_is_refused_unread(pcdp, monkeypatch):
    with open("huge.txt", "wb") as file:
        file.truncate(2**30 + 1)
    with open("huge.txt") as file:
        monkeypatch.setattr(sys, "stdin", file)
        monkeypatch.setattr(file.buffer, "close", lambda: None)
        assert "1 GiB" in pcdp("verify -").err
        assert file.buffer.tell() == 0


def test_windows_expands_the_names_of_files_and_nothing_else(pcdp, monkeypatch):
    for name in "a.c", "b.c":
        Path(name).write_text(POOR)
    expected = pcdp("find 9 3 --key pa$$word$HOME").out, pcdp("verify a.c b.c").out
    monkeypatch.setattr("click.core.os", type("Windows", (), vars(os) | {"name": "nt"}))
    monkeypatch.setattr("pcdp_sat.cli.options.sys", type("Windows", (), {"platform": "win32"}))
    monkeypatch.setattr(sys, "argv", ["pcdp", "find", "9", "3", "--key", "pa$$word$HOME"])
    assert pcdp_sat.cli.run() == 0
    assert pcdp("verify *.c").out == "".join(expected)
