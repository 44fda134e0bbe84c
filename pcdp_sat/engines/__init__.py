"""What searches for designs and for refutations, and the scheduler that shares out the time.

An engine is a generator that works on a `Standing`, and its compiled kernel lies beside it.
Kernels decide by integers only, so every machine gets the same results.
"""
