// optimal: (5, 5, 1)-set of 2
// lower bound 1: the sequences and their shifts are 10 words, and in each place at least 10 ordered pairs of those agree
// derivation: (5, 5, 1)-set of 2: dropping sequences
//   - (5, 5, 1)-set of 4: multiples of t, which hop by constant steps
// pcdp format_version=1 kind=set n=5 m=5 count=2 index=1 status=optimal lower_bound=1 bound_argument=code
pub static HOPS: [[u8; 5]; 2] = [
    [0, 1, 2, 3, 4],
    [0, 2, 4, 1, 3],
];
