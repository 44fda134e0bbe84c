# optimal: (6, [2^3], 2)-PCDP
# lower bound 2: the blocks hold at least 6 ordered pairs, which share 5 differences
# derivation: (6, 3, 2)-PCDP: nested pairs
# pcdp format_version=1 kind=pcdp n=6 m=3 index=2 status=optimal lower_bound=2 bound_argument=counting
# pcdp constraints {"channels": [902, 902.5, 903]}
HOPS = [
    902, 902.5, 902, 903, 903, 902.5,
]
