"""How a file spells each of its channels, and would spell another."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from typing import TypeVar

from pcdp_sat.designs.channels import Number

_Key = TypeVar("_Key", bound=Hashable)
_Text = TypeVar("_Text", bound=Hashable)

_DIGITS = (
    (r"(?<=0[xX]|\\x)[\da-fA-F]+", 16),
    (r"(?<=0[bB])[01]+", 2),
    (r"(?:(?<![\w)] )(?<![\w)])-)?\d+(?:[.,]\d+)?", 10),
    (r"[\da-fA-F]+", 16),
    (r"[01]+", 2),
)


def tallies(pairs: Iterable[tuple[_Key, _Text]]) -> dict[_Key, Counter[_Text]]:
    """For each key, how often each text goes with it."""
    counts: dict[_Key, Counter[_Text]] = defaultdict(Counter)
    for (key, text), count in Counter(pairs).items():
        counts[key][text] = count
    return counts


def commonest(pairs: Iterable[tuple[_Key, _Text]]) -> dict[_Key, _Text]:
    return {key: texts.most_common(1)[0][0] for key, texts in tallies(pairs).items()}


def invented(known: Mapping[Number, str], channel: Number) -> str | None:
    """The spelling of a new channel, if the others differ in just one number. It is a proposal."""
    for pattern, base in _DIGITS:
        parts = {value: re.split(f"({pattern})", word) for value, word in known.items()}
        frames = Counter(tuple(pieces[::2]) for pieces in parts.values())
        frame = frames.most_common(1)[0][0]
        alike = {value: pieces for value, pieces in parts.items() if tuple(pieces[::2]) == frame}
        example = alike[min(alike, key=lambda value: abs(Decimal(value - channel)))]
        for at in range(1, len(example), 2):
            if len({(*pieces[:at], *pieces[at + 1 :]) for pieces in alike.values()}) > 1:
                continue
            digits = {value: pieces[at] for value, pieces in alike.items()}
            numbers = {value: _meaning(word, base) for value, word in digits.items()}
            number: Decimal | None = Decimal(channel)
            if any(value != own for value, own in numbers.items()):
                number = _on_line(numbers, channel) if base == 10 else None
            if number is not None and (word := _written(number, base, list(digits.values()))):
                return "".join([*example[:at], word, *example[at + 1 :]])
    return None


def _meaning(digits: str, base: int) -> Decimal:
    return Decimal(digits.replace(",", ".") if base == 10 else int(digits, base))


def _on_line(points: Mapping[Number, Decimal], channel: Number) -> Decimal | None:
    """The number that is written for a channel, as 3 is in `BASE + 3 * STEP`."""
    if len(points) < 3:
        return None
    low, high = min(points), max(points)

    def line(value: Number) -> Decimal:
        return points[low] + (points[high] - points[low]) * (value - low) / (high - low)

    return line(channel) if all(line(value) == own for value, own in points.items()) else None


def _written(number: Decimal, base: int, examples: list[str]) -> str | None:
    """With the case, the leading zeros and the decimals of the examples."""
    is_padded = any(re.match(r"0\w", word) for word in examples)
    width = min(map(len, examples)) if is_padded or base != 10 else 0
    if base == 10:
        decimals = min(len(re.sub(r"^-?\d+[.,]?", "", word)) for word in examples)
        is_exact = round(number, decimals) == number
        word = (f"{number:.{decimals}f}" if is_exact else f"{number:f}").zfill(width)
        return word.replace(".", ",") if "," in "".join(examples) else word
    if number < 0 or number != int(number):
        return None
    word = f"{int(number):0{width}{'x' if base == 16 else 'b'}}"
    return word if re.search("[a-f]", "".join(examples)) else word.upper()
