"""Difference systems of sets in files."""

import re

from pcdp_sat.arrays import integer_array
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.designs.system import FREE, DifferenceSystem
from pcdp_sat.errors import InputError, InvalidDesignError, whole_number
from pcdp_sat.formats.documents import parse_json
from pcdp_sat.formats.reader import parse_table
from pcdp_sat.formats.records import Record, check_version, read_stamp, stamp
from pcdp_sat.formats.table import Hints
from pcdp_sat.formats.text import parse_numbers, split_list, without_comments


def system_fields(system: DifferenceSystem) -> Record:
    return {
        "n": system.n,
        "alphabet": system.alphabet,
        "index": system.index,
        "redundancy": system.redundancy,
        "data_symbols": system.n - system.redundancy,
        "tolerated_errors": system.tolerated_errors,
        "marker": [None if symbol == FREE else symbol for symbol in system.marker.tolist()],
        "sets": system.sets,
    }


def system_text(system: DifferenceSystem) -> str:
    """The marker, with * where data goes."""
    line = stamp("dss", n=system.n, alphabet=system.alphabet, index=system.index)
    return f"# {line}\n{' '.join('*' if s == FREE else str(s) for s in system.marker.tolist())}\n"


def parse_system(text: str, n: int | None, alphabet: int | None) -> DifferenceSystem | None:
    """A marker or, if n is given, sets in brackets. None if the text is neither."""
    claims, body = read_stamp(text), without_comments(text)
    values = parse_json(text)
    if values and isinstance(values[0], dict) and "marker" in values[0]:
        check_version(claims := values[0])
        if not isinstance(claims["marker"], list):
            raise InputError("the file holds no marker")
        marker = [FREE if symbol is None else symbol for symbol in claims["marker"]]
    elif not values and (claims.get("kind") == "dss" or re.fullmatch(r"[\d\s,]*\*[\d\s,*]*", body)):
        words = split_list(body)
        words = list(words[0]) if len(words) == 1 else words
        marker = parse_numbers([str(FREE) if word == "*" else word for word in words])
    elif n is not None:
        marker = _marker_of_sets(text, whole_number("the length", n, 2, MAX_LENGTH))
    else:
        return None
    symbols = integer_array("the marker", marker)
    system = DifferenceSystem(
        symbols, alphabet or claims.get("alphabet") or max(int(symbols.max()) + 1, 2)
    )
    if claims.get("n", system.n) != system.n:
        raise InvalidDesignError(f"the file claims n = {claims['n']}, but n is {system.n}")
    if system.index < whole_number("the file's index", claims.get("index", 0), 0):
        raise InvalidDesignError(
            f"the file claims index {claims['index']}, but it is {system.index}"
        )
    return system


def _marker_of_sets(text: str, n: int) -> list[int]:
    marker = [FREE] * n
    for symbol, points in enumerate(parse_table(text, Hints("blocks")).blocks):
        for point in (whole_number("a point", point, 0, n - 1) for point in points):
            if marker[point] != FREE:
                raise InvalidDesignError(f"point {point} is in sets {marker[point]} and {symbol}")
            marker[point] = symbol
    return marker
