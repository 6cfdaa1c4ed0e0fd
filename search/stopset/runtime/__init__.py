"""What every search runs on: budgets, results, jobs, restarts, checkpoints and clusters.

Start at run.py for a search's clock, and at jobs.py for work that can be cut into units.
"""
