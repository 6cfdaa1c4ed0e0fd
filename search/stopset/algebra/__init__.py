"""Algebra on plain ints and tuples: GF(2), polynomials, permutations and their groups.

Start at gf2.py.
"""
