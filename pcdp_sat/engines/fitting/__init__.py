"""Fitting a construction to a request.

A construction is a large class of tables. Choosing its members, rotating each by itself, t -> at
and renaming the channels all keep its index. What those cannot settle is then repaired.

A *pool* is an array with a row for each member. A slot that has no channel holds -1.
"""
