"""The radio options as one value: from a caller, from a file, and in a function's help."""

import inspect
from collections.abc import Mapping
from typing import Any

import numpy as np

from pcdp_sat.designs.channels import (
    Channels,
    channel_list,
    enabled_channels,
    excluded_channels,
    mask_bits,
)
from pcdp_sat.designs.constraints import CONSTRAINTS, Constraint
from pcdp_sat.designs.measure import MEASURE_HELP, MEASURE_KEYWORDS
from pcdp_sat.support.docstrings import Function, fill_docstring
from pcdp_sat.support.errors import InputError

Options = Mapping[str, Any]
"""Some of the keywords of `RadioOptions`."""

_CHANNEL_KEYWORDS = {"channels": None, "exclude": (), "mask": None}
_CHANNEL_HELP = """\
channels: The channels' numbers or frequencies, in any order. Symbol i stands for the i-th lowest.
exclude: Channels to leave out.
mask: A whole number, or hexadecimal text. Bit i, from the least significant, enables the
    i-th of `channels`, or of the table given. Failing those, it enables channel i."""


def _defaults() -> dict[str, object]:
    constraints = {kind.keyword: kind.default for kind in CONSTRAINTS}
    return _CHANNEL_KEYWORDS | constraints | dict.fromkeys(MEASURE_KEYWORDS)


def takes_radio_options(function: Function) -> Function:
    """Spell `**options` out in a function's signature, and `$radio_options` in its docstring."""
    signature = inspect.signature(function)
    *named, _ = signature.parameters.values()
    keywords = [
        inspect.Parameter(keyword, inspect.Parameter.KEYWORD_ONLY, default=default)
        for keyword, default in _defaults().items()
    ]
    vars(function)["__signature__"] = signature.replace(parameters=[*named, *keywords])
    meanings = [f"{kind.keyword}: {kind.__doc__}" for kind in CONSTRAINTS]
    text = "\n".join([_CHANNEL_HELP, *meanings, MEASURE_HELP])
    return fill_docstring(function, "$radio_options", text)


def keywords_in_use(options: Options) -> list[str]:
    """Those of the resolved options that ask for something. A zone of 0 does."""
    return [keyword for keyword, value in options.items() if value or keyword in MEASURE_KEYWORDS]


def resolved(options: Options, own: Channels = ()) -> dict[str, Any]:
    """The options that are given, with any mask turned into a list of channels.

    `own` is the channels of the table that the options speak of, if there is one.
    """
    if unknown := options.keys() - _defaults().keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    given = {
        keyword: value.tolist() if isinstance(value, np.ndarray) else value
        for keyword, value in options.items()
        if value is not None
    }
    given["exclude"] = excluded_channels(given.get("exclude", ()))
    if "mask" in given:
        listed = channel_list(given["channels"]) if "channels" in given else None
        bits = mask_bits(given.pop("mask"))
        if listed is None and len(bits) <= len(own):
            listed = own
        given["channels"] = enabled_channels(bits, listed)
        # To exclude what the mask leaves out is no mistake.
        given["exclude"] -= set(listed or given["exclude"]).difference(given["channels"])
    return given


def constraints_in(options: Options, n: int, channels: Channels) -> tuple[Constraint, ...]:
    """Those that resolved options ask for."""
    given = (kind for kind in CONSTRAINTS if kind.keyword in options)
    constraints = (kind.of(options[kind.keyword], n, channels) for kind in given)
    return tuple(filter(None, constraints))


def recorded_options(fields: object) -> dict[str, Any]:
    """The inverse of `Request.to_json`. What it does not know, it refuses and never drops."""
    malformed = InputError(f"the file's constraints are malformed: {str(fields)[:80]}")
    if not isinstance(fields, dict):
        raise malformed
    kinds = {kind.keyword: kind for kind in CONSTRAINTS}
    options: dict[str, Any] = {}
    for keyword, value in fields.items():
        if keyword == "channels" and isinstance(value, list):
            options[keyword] = value
        elif keyword in kinds and isinstance(value, kinds[keyword].recorded_as):
            try:
                options[keyword] = kinds[keyword].from_json(value)
            except (TypeError, ValueError):
                raise malformed from None
        else:
            raise malformed
    return options
