"""Budgets and results, and the general solvers: set cover, SAT, ILP, graph automorphisms."""
