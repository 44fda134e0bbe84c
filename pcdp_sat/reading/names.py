"""Whether a name or a heading speaks of hops. It goes by whole words, so `chopper` does not."""

import re
from enum import IntEnum
from functools import lru_cache

_WORD = re.compile(r"FHSS|[kKMG]Hz|[A-Z]{2,}s?(?![a-z])|[A-Z]?[a-z]+|[A-Z]|[^\W\d_A-Za-z]+")
_CONTAINER = "(table|tab|tbl|list|map|set|seq|sequence|pattern|order|plan|data|array|value|lut)s?"
_CHANNEL = "(ch|chn|chan|channel|freq|frequency|frequencie)s?"
_OF_HOPS = re.compile(rf"(freq)?(hops?|hopping|fhss)({_CHANNEL})?({_CONTAINER})?")
_OF_CHANNELS = re.compile(rf"{_CHANNEL}({_CONTAINER}|no|nr|num|id)?|symbols?|carriers?")
_UNIT = re.compile("[kmg]?hz")
_BESIDE_A_UNIT = {"f", "fc", "rf", "tx", "rx", "lo", "center", "centre", "in"}
_OTHER_QUANTITY = re.compile(
    "(count|counter|cnt|len|length|size|total|time|timing|timeout|dwell|delay|interval|duration"
    "|period|rate|ms|usec|gain|power|pwr|dbm|rssi|snr|noise|bandwidth|bw|width|spacing|step"
    "|deviation|dev|error|mask|flag|enable|enabled|weight|name|label|color|colour|pin|stat)s?"
)
_NUMBER_OF = re.compile("(n|nb|num|number|no|max|min) ")
_OWN_NAMES = ("sequence", "sequences", "blocks")


class Mark(IntEnum):
    """How plainly a name says that its list is the hop table."""

    NONE = 0
    CHANNELS = 1
    """It may be the table, or the list of channels from which that is made."""
    HOPS = 2


@lru_cache(maxsize=1 << 12)
def mark_of(name: str) -> Mark:
    """Tell what a variable's name, a path of keys or a column's heading speaks of.

    >>> [mark_of(name).name for name in ("hopTable", "FREQ_LIST", "chopper_gain", "hop_delay_ms")]
    ['HOPS', 'CHANNELS', 'NONE', 'NONE']
    """
    owner, _, own = re.sub(r"\.(?![^\W\d])", " ", name).rpartition(".")
    words = [word.lower() for word in _WORD.findall(own)]
    if any(map(_OTHER_QUANTITY.fullmatch, words)) or _NUMBER_OF.match(" ".join(words)):
        return Mark.NONE
    if any(map(_OF_HOPS.fullmatch, words)):
        return Mark.HOPS
    others = {word for word in words if not _UNIT.fullmatch(word)}
    is_frequency = len(others) < len(set(words)) and others <= _BESIDE_A_UNIT
    if is_frequency or any(map(_OF_CHANNELS.fullmatch, words)) or " ".join(words) in _OWN_NAMES:
        return Mark.CHANNELS
    # In hopping.table, the last name says only that there is a list.
    is_bare = all(re.fullmatch(_CONTAINER, word) for word in words)
    return mark_of(owner) if owner and is_bare else Mark.NONE
