"""The options that choose a radio's channels, constrain its hops, and count its collisions."""

from collections.abc import Callable
from typing import Any

from pcdp_sat.cli import lists
from pcdp_sat.cli.options import INPUT, Keywords, bundle
from pcdp_sat.cli.teaching import OptionSection
from pcdp_sat.designs.channels import Channels, as_number
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.designs.options import resolved
from pcdp_sat.support.errors import whole_number

_CHANNELS = OptionSection("The radio's channels")
_CONSTRAINTS = OptionSection("What each sequence must meet")
_MEASURE = OptionSection("How to count collisions, if not as the index does")


class Radio:
    """The radio options as they were typed. Some can be read only once n and m are known."""

    def __init__(self, **typed: Any) -> None:
        self._typed = typed

    @property
    def measure(self) -> Keywords:
        return {keyword: self._typed[keyword] for keyword in _MEASURE_OPTIONS}

    def arguments(self, n: int, m: int | None, own: Callable[[], Channels] = tuple) -> Keywords:
        """As keyword arguments. `own` gives the channels of the table that the command has read."""
        whole_number("n", n, 1, MAX_LENGTH)
        options = dict(self._typed)
        for keyword in "channels", "exclude":
            text = options[keyword]
            options[keyword] = lists.parse_channels(text, n) if text else None
        options["mask"] = options["mask"] or None
        options["min_gap"] = as_number("the minimum gap", options["min_gap"])
        options["pins"] = lists.parse_pins(options["pins"], n)
        if sizes := options.pop("sizes"):
            if m is None:
                chosen = resolved(options, own())
                m = len(set(chosen.get("channels") or own()) - chosen["exclude"])
            options["sizes"] = lists.parse_sizes(sizes, n, min(m or 1, n))
        return options


_MEASURE_OPTIONS = {
    "zone": _MEASURE.option(
        "--zone",
        metavar="Z",
        type=int,
        help="Count only shifts of at most Z slots, either way. 0 is for a common clock.",
    ),
    "neighbours": _MEASURE.option(
        "--neighbours",
        metavar="D",
        help="Channels at most D apart collide, in the channels' units.",
    ),
    "window": _MEASURE.option(
        "--window", metavar="W", type=int, help="Count the worst W slots in a row, cyclically."
    ),
}
measure_options = bundle("measure", dict, **_MEASURE_OPTIONS)

radio_options = bundle(
    "radio",
    Radio,
    channels=_CHANNELS.option(
        "--channels",
        metavar="LIST",
        type=INPUT,
        help="Their numbers or frequencies: 11,15,20, or 0:39, or 902.3:914.9:0.2, or a file.",
    ),
    exclude=_CHANNELS.option(
        "--exclude", metavar="LIST", type=INPUT, help="Channels to leave out, listed likewise."
    ),
    mask=_CHANNELS.option(
        "--mask",
        metavar="HEX",
        help="A channel map, such as 0x1FFF00FF. Bit i, from the lowest, enables the i-th channel.",
    ),
    min_gap=_CONSTRAINTS.option(
        "--min-gap",
        metavar="G",
        default="0",
        help="Each hop moves at least G, in the channels' units. The last slot hops to the first.",
    ),
    balanced=_CONSTRAINTS.option(
        "--balanced", is_flag=True, help="The channels are used equally often, to within 1."
    ),
    rounds=_CONSTRAINTS.option(
        "--rounds", is_flag=True, help="Every channel comes once in each round of M hops."
    ),
    sizes=_CONSTRAINTS.option(
        "--sizes",
        metavar="LIST",
        help="The uses of each channel, which are the sizes of the blocks: 3,3,4 or 3^2,4.",
    ),
    pins=_CONSTRAINTS.option(
        "--pin",
        "pins",
        metavar="SLOTS=CHANNEL",
        multiple=True,
        help="These slots have this channel: 0=20, or 0::40=20 for every 40th. May be repeated.",
    ),
    **_MEASURE_OPTIONS,
)
