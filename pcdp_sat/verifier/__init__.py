"""Definitions turned into checks.

Nothing here knows how a design is built. A check returns what it measured, or raises
`InvalidDesignError` with the fault.
"""
