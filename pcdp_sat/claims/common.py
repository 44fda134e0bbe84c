"""The checks that the claims of every kind of file share."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pcdp_sat.designs.answer import Status
from pcdp_sat.support.errors import InputError, InvalidDesignError

Claims = Mapping[str, Any]
_FIGURE = re.compile(r"\d+(?:\.\d+)?")


@contextmanager
def claims_as_given() -> Iterator[None]:
    """What would be a bad argument from a user is, in a file, a false claim."""
    try:
        yield
    except InputError as error:
        raise InvalidDesignError(f"what the file claims cannot hold: {error}") from None


def is_own(claims: Claims) -> bool:
    """pcdp writes what it measured. Others may mean an index as a limit."""
    return "format_version" in claims


def mismatches(claims: Claims, facts: Mapping[str, object]) -> Iterator[str]:
    for key, value in claims.get("restated", ()):
        if claims[key] != value:
            yield f"the file gives {_words(key)} both as {claims[key]} and as {value}"
    for key, fact in facts.items():
        if claims.get(key) is not None and (claims[key] != fact or isinstance(claims[key], bool)):
            yield f"the file claims {_words(key)} = {_short(claims[key])}, but it is {_short(fact)}"


def altered_figures(said: Iterable[object], ours: Iterable[str]) -> Iterator[str]:
    """A sentence may be worded in any way. But in the very words of ours, it needs our figures."""
    by_words = {_FIGURE.sub("", sentence): sentence for sentence in ours}
    for sentence in map(str, said):
        true = by_words.get(_FIGURE.sub("", sentence), sentence)
        if sentence != true:
            yield f"the file says {_short(sentence)!r}, but the figures make it {_short(true)!r}"


def least_claimed(claims: Claims, cost: int | None, bound: int | None, wanted: int) -> int:
    """No design costs less than this, according to the file's bound and status."""
    least = bound or 0
    if claims.get("status") == Status.OPTIMAL and cost is not None:
        return max(least, cost)
    if claims.get("status") == Status.IMPOSSIBLE:
        return max(least, wanted + 1)
    return least


def refuse(faults: Iterator[str] | list[str]) -> None:
    if listed := list(dict.fromkeys(faults)):
        raise InvalidDesignError("; ".join(listed))


def derived_result(claims: Claims) -> str | None:
    derivation = claims.get("derivation")
    return str(derivation.get("result")) if isinstance(derivation, dict) else None


def status_faults(
    claims: Claims, cost: int | None, bound: int | None, wanted: int | None
) -> Iterator[str]:
    """Does the status follow from the design's cost, the bound claimed, and what was wanted?

    `wanted` is None for a file that does not say.
    """
    status = claims.get("status")
    if cost is not None and bound is not None and bound > cost:
        yield f"the file claims the lower bound {bound}, but its own design reaches {cost}"
    fitting = [Status.IMPOSSIBLE, Status.UNKNOWN]
    if cost is not None and (wanted is None or cost <= wanted):
        fitting = [Status.OPTIMAL if cost == bound else Status.FOUND]
        if wanted is None and cost != bound:  # Ctrl-C shows a design that misses the aim
            fitting.append(Status.UNKNOWN)
        if bound is None:
            fitting.append(Status.OPTIMAL)
        if not is_own(claims):
            fitting.append(Status.FOUND)
    elif wanted is not None and bound is not None:
        fitting = [Status.IMPOSSIBLE if bound > wanted else Status.UNKNOWN]
    if status not in (None, *fitting):
        yield f"the file claims the status {_short(status)}, but its figures make it {fitting[0]}"


def _words(key: str) -> str:
    return key.replace("_", " ")


def _short(value: object) -> str:
    text = str(value)
    return text if len(text) <= 120 else text[:117] + "..."
