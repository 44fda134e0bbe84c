"""Files that are not text: numpy's arrays, spreadsheets, and those that cannot be read."""

import io
import math
from decimal import Decimal
from typing import Any

import numpy as np

from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.nested_lists import candidates_in
from pcdp_sat.reading.values import TOO_LARGE, Items
from pcdp_sat.support.errors import InputError


def read_binary(data: bytes, hints: Hints) -> list[Candidate] | None:
    """None if the first bytes mark none of these formats."""
    if data.startswith(b"\x93NUMPY"):
        return _read_npy(data, hints)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        # Imported late, because it loads calamine.
        from pcdp_sat.reading.sheets import read_workbook

        return read_workbook(data, hints)
    is_matlab = hints.suffix == ".mat" or data.startswith((b"MATLAB ", b"Octave-"))
    if is_matlab and b"\0" in data[:256]:
        raise InputError(
            "MATLAB's binary files are not read: save the table with writematrix(hops, 'hops.csv')"
        )
    if data.startswith(b"SQLite format 3"):
        raise InputError("the file is a database. To check a store, use `check atlas --store`")
    return None


def _read_npy(data: bytes, hints: Hints) -> list[Candidate]:
    file = io.BytesIO(data)
    try:
        if np.lib.format.read_magic(file) == (1, 0):
            shape, _, dtype = np.lib.format.read_array_header_1_0(file)
        else:
            shape, _, dtype = np.lib.format.read_array_header_2_0(file)
        if dtype.kind not in "iuf":
            raise ValueError(f"it holds {dtype}, and not plain numbers")
        if not 0 < math.prod(shape) <= MAX_LENGTH:
            raise ValueError(TOO_LARGE if math.prod(shape) else "it is empty")
        array = np.atleast_1d(np.load(io.BytesIO(data), allow_pickle=False).squeeze())
    except Exception as error:  # numpy's parser of headers lets many kinds through
        raise InputError(f"the .npy array cannot be read: {error}") from None

    def items(part: Any) -> Items:
        if part.ndim > 1:
            return Items(list(map(items, part)))
        if dtype.kind == "f":
            # The shortest decimal for a large float32, such as 9.029001e8, is another number.
            return Items([int(x) if x.is_integer() else Decimal(str(x)) for x in part])
        return Items(part.tolist())

    return candidates_in(items(array), Candidate(), hints)
