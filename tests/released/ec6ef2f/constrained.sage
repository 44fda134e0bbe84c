# optimal: (12, [2^2 8^1], 6)-PCDP
# lower bound 6: the blocks hold at least 60 ordered pairs, which share 11 differences
# derivation: (12, 3, 6)-PCDP: CaDiCaL, seed 0
# pcdp format_version=1 kind=pcdp n=12 m=3 index=6
blocks = [
    [0, 3],
    [1, 5],
    [2, 4, 6, 7, 8, 9, 10, 11]
]
