"""Linear algebra, polynomials and permutations. Nothing here knows about codes."""
