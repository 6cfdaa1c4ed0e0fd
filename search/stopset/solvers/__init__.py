"""General solvers: set cover, SAT, ILP, and bliss for graph automorphisms.

Start at set_cover.py, on which all designs of rows and permutations rest.
"""
