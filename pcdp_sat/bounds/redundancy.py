"""Lower bounds on the redundancy of a difference system of sets."""

import math

from pcdp_sat.bounds.arguments import COUNTING, LEVENSHTEIN
from pcdp_sat.bounds.counting import fewest_pairs, plain_bound
from pcdp_sat.designs.answer import Bound
from pcdp_sat.support.errors import whole_number


def levenshtein_bound(n: int, alphabet: int, index: int) -> int:
    """Levenshtein's lower bound on the redundancy of a comma-free code.

    A marker fixes r of the n symbols of each frame, so that a window that is out of step differs
    from any frame in `index` places or more. Over q symbols, r^2 >= index (n - 1) q / (q - 1).

    Args:
        n: The length of a frame.
        alphabet: q, the number of different symbols.
        index: The comma-free index.

    Returns:
        The least whole number r that meets the inequality.

    Raises:
        InputError: If the alphabet is not a whole number of at least 2.

    Examples:
        >>> from pcdp_sat import levenshtein_bound
        >>> levenshtein_bound(25, 2, 3)
        12

    References:
        V. I. Levenshtein, One method of constructing quasi codes providing synchronization in the
        presence of errors, Problems of Information Transmission 7 (1971), 215-222.
    """
    whole_number("the alphabet", alphabet, 2)
    square = -(-index * (n - 1) * alphabet // (alphabet - 1))
    return math.isqrt(square - 1) + 1 if square > 0 else 0


def redundancy_bound(n: int, alphabet: int, index: int) -> Bound:
    """Levenshtein's count with whole set sizes. It is n + 1 if there is no system at all."""
    if index > (most := n - plain_bound(n, min(alphabet, n)).value):
        return COUNTING.gives(n + 1, f"even a marker that fills the frame has index {most} at most")
    levenshtein = redundancy = levenshtein_bound(n, alphabet, index)
    while _most_pairs_between_sets(redundancy, alphabet) < index * (n - 1):
        redundancy += 1
    if redundancy == levenshtein:
        return LEVENSHTEIN.gives(redundancy, "Levenshtein's bound")
    return COUNTING.gives(redundancy, "fewer points have too few pairs in different sets")


def _most_pairs_between_sets(points: int, sets: int) -> int:
    return points * (points - 1) - fewest_pairs(points, sets)
