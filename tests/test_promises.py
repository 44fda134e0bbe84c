"""What was released keeps working, and what it stored keeps opening."""

import ast
import inspect
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import click
import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22

import pcdp_sat
from pcdp_sat.cli import pcdp as root

RELEASED = Path(__file__).parent / "released"
INTERFACES = [json.loads(path.read_text()) for path in sorted(RELEASED.glob("*/interface.json"))]


def promised(part):
    return [pytest.param(*item, id=item[0]) for each in INTERFACES for item in each[part].items()]


def samples(*suffixes):
    paths = sorted(path for suffix in suffixes for path in RELEASED.glob(f"*/*.{suffix}"))
    return [pytest.param(p, id=f"{p.parent.name}/{p.name}") for p in paths if p.stem != "interface"]


@pytest.mark.parametrize(("path", "arguments"), promised("signatures"))
def test_every_export_takes_its_arguments(path, arguments):
    owner = pcdp_sat
    for name in path.split("."):
        owner = getattr(owner, name)
    positional, keywords = arguments
    if positional or keywords:
        now = inspect.signature(owner).parameters
        assert list(now)[: len(positional)] == positional
        assert set(keywords) <= now.keys()
        added = (p for name, p in now.items() if name not in positional + keywords)
        assert all(p.default is not p.empty or p.kind is p.VAR_KEYWORD for p in added)


def test_an_answer_shows_its_constraints():
    options = {"sizes": [2, 2, 2], "balanced": True, "min_gap": 5, "rounds": True}
    asked = pcdp_sat.find(6, channels=[10, 20, 30], pins={1: 30}, **options).constraints
    assert (asked.n, asked.m, asked.count, asked.channels) == (6, 3, 1, (10, 20, 30))
    assert (asked.sizes, asked.balanced, asked.rounds) == ((2, 2, 2), True, True)
    assert (asked.min_gap, asked.pins) == (5, ((1, 2),))


@pytest.mark.parametrize(("line", "flags"), promised("flags"))
def test_every_flag_and_choice_is_there(line, flags):
    command = root
    for word in line.split():
        command = command.get_command(click.Context(command), word)
    options = {flag: option for option in command.params for flag in option.opts}
    for flag, choices in flags.items():
        offered = getattr(options[flag].type, "choices", choices)
        assert set(choices) <= set(offered)


@pytest.mark.parametrize("interface", INTERFACES)
def test_every_json_key_is_there(pcdp, interface):
    Path("hops").write_text("5 5 5 6 6 6 9 9 9")
    Path("data").write_text("0 1 1 0 1 0 0 1 1 1 0 0 1 0 1 1 0 1")
    Path("model").write_text("v 1 3 6 8 0")
    for number, (line, keys) in enumerate(interface["keys"].items()):
        pcdp(line, "--format", "json", "-o", f"{number}.json")
        assert set(keys) <= json.loads(Path(f"{number}.json").read_text()).keys(), line


@pytest.mark.parametrize(
    "path", samples("txt", "json", "jsonl", "csv", "h", "py", "rs", "tex", "sage", "g", "html")
)
def test_released_files_still_verify(pcdp, path):
    result = pcdp("verify", path)
    assert (result.code, result.out[:5]) == (0, "valid")


@pytest.mark.parametrize("path", samples("drat"))
def test_released_proofs_still_check(pcdp, path):
    assert pcdp("check proof", path).code == 0


@pytest.mark.parametrize("path", samples("sql"))
def test_released_stores_still_open(pcdp, path):
    with closing(sqlite3.connect("grid.db")) as database:
        database.executescript(path.read_text())
        stored = database.execute("SELECT n, m, design_index FROM cells").fetchall()
    cells = pcdp_sat.load_cells("grid.db", count=None)
    assert sorted((cell.n, cell.m, cell.index) for cell in cells) == sorted(stored)
    assert pcdp("check atlas --store grid.db").code == 0


def test_a_released_model_still_reads_back(pcdp):
    with Minisat22(bootstrap_with=CNF(str(RELEASED / "ec6ef2f/symmetric.cnf"))) as solver:
        assert solver.solve()
        Path("model").write_text(" ".join(map(str, solver.get_model())))
    assert pcdp("encode 7 3 --index 2 --symmetry 2,0 --model model").code == 0


def test_type_checkers_see_the_same_exports():
    tree = ast.parse(Path(pcdp_sat.__file__).read_text())
    typed = {node.asname for node in ast.walk(tree) if isinstance(node, ast.alias) and node.asname}
    assert typed == set(pcdp_sat.__all__)
    assert all(getattr(pcdp_sat, name).__name__ == name for name in typed)
