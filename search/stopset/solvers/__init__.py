"""Budgets, results and jobs, and the general solvers: set cover, SAT, ILP, bliss."""
