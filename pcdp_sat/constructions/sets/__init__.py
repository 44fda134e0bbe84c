"""Constructions of sets.

A family yields its offers for one length n. One that is slow to plan, or that depends on more than
the length, takes a whole `Need`. (n, m, K, L) means K sequences of length n on m symbols, with
Hamming auto- and cross-correlations of at most L.
"""
