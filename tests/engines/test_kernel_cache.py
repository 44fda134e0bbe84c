"""Each test compiles a small kernel of its own, in a copy of the support package."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import pcdp_sat

KERNEL = """
from pcdp_sat.support.chance import scramble
from pcdp_sat.support.jit import kernel

@kernel
def mixed(x):
    return scramble(x)
"""
SCRIPT = "from pcdp_sat.trial import mixed; print(mixed(5), len(mixed.stats.cache_hits))"


@pytest.fixture
def package(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(
        Path(pcdp_sat.__file__).parent / "support", tmp_path / "pcdp_sat/support", ignore=ignored
    )
    (tmp_path / "pcdp_sat/__init__.py").touch()
    (tmp_path / "pcdp_sat/trial.py").write_text(KERNEL)
    return tmp_path / "pcdp_sat"


def run_kernel(package, prefix=""):
    """Its result, and whether it came from the cache."""
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    line = [sys.executable, "-B", "-c", prefix + SCRIPT]
    return subprocess.check_output(line, cwd=package.parent, env=environment, text=True).split()


def test_a_change_in_another_file_is_noticed(package):
    (value, first), (same, second) = run_kernel(package), run_kernel(package)
    assert (first, second, same) == ("0", "1", value)
    chance = package / "support/chance.py"
    chance.write_text(chance.read_text().replace("uint64(27)", "uint64(26)"))
    assert run_kernel(package)[0] != value


def test_a_damaged_cache_is_replaced(package):
    value = run_kernel(package)[0]
    (file,) = package.glob("__pycache__/mixed*")
    whole = file.read_bytes()
    for damaged in b"", whole[: len(whole) // 2], whole[:-99] + bytes(99):
        file.write_bytes(damaged)
        assert run_kernel(package) == [value, "0"]
    assert run_kernel(package) == [value, "1"]


@pytest.mark.usefixtures("posix_signals")
def test_a_full_disk_costs_only_the_cache(package):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)); "
    assert run_kernel(package, limit)[1] == "0"
    assert not list(package.glob("__pycache__/mixed*"))


@pytest.mark.usefixtures("posix_signals")
def test_ctrl_c_does_not_wait_for_the_compiler(command, tmp_path):
    terminal, device = os.openpty()
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "TERM": "dumb"}
    line = command("find 83 3 --method search")
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=device, env=environment) as process:
        os.close(device)
        shown = b""
        while b"Compiling" not in shown:
            shown += os.read(terminal, 4096)
        process.send_signal(signal.SIGINT)
        assert len(process.communicate()[0].splitlines()[-1].split()) == 83
    os.close(terminal)
    assert process.returncode == 130
    assert not list(tmp_path.glob("**/search_orbits*"))


def test_a_helper_compiles_ahead(package):
    ahead = "from pcdp_sat.support.jit import compile_ahead as f; import pcdp_sat.trial as t; "
    assert run_kernel(package, ahead + "f(t.mixed, 0); ")[1] == "1"


def test_an_untested_numba_gets_plain_njit(tmp_path):
    request = "pcdp_sat.find(26, 5, method='search', time_limit=3).hops"
    script = (
        "import numba, sys, pcdp_sat; numba.__version__ = '0.99.0'; "
        f"print({request}, 'pcdp_sat.support.numba_internals' in sys.modules)"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    shown = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert shown == f"{eval(request)} False\n"
