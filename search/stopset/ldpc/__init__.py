"""Error floors of LDPC codes: short cycles, trapping sets, rows against them, and lifts.

Start at trapping_sets.py, or at lifts.py.
"""
