import json
import os
import signal
import sys
import time
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from pcdp_sat.cli import run

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60)
settings.load_profile("seeded")


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def pcdp(capsys, tmp_path, monkeypatch):
    """Run a command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def invoke(line, *arguments):
        code = run([*line.split(), *map(str, arguments)])
        return Result(code, *capsys.readouterr())

    return invoke


@pytest.fixture
def inputs():
    """The folder of small files as users have them."""
    return Path(__file__).parent / "inputs"


@pytest.fixture
def command():
    """The arguments that start the command in a process of its own."""
    return lambda line: [sys.executable, "-m", "pcdp_sat", *line.split()]


@pytest.fixture
def wait_until():
    def wait(condition):
        give_up = time.monotonic() + 120
        while not (value := condition()):
            assert time.monotonic() < give_up, "the awaited state never came"
            time.sleep(0.02)
        return value

    return wait


@pytest.fixture
def posix_signals():
    if os.name != "posix":
        pytest.skip("needs POSIX signals")
    # A background job ignores SIGINT, and would pass that on to the commands under test.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)
