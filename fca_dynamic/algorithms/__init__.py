"""The algorithms: bit sets in, bit sets out. docs/how-it-works.md is the map.

Every function takes immutable values and returns new ones, so a failure leaves nothing to undo.
"""
