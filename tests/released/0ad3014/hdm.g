# found: (8,4,1;2)-HDM: stored, from exact cover under a group of order 1, seed 0
# pcdp format_version=1 kind=hdm n=8 hole=2 rows=4 status=found
hdm := [
    [0, 0, 0, 0, 0, 0],
    [1, 2, 3, 5, 6, 7],
    [2, 1, 6, 7, 3, 5],
    [3, 7, 1, 6, 5, 2]
];
