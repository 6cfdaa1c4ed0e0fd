"""Smallest stopping sets and codewords, their spectra, symmetries and proofs.

Start at smallest_set.py. narrowing.py chooses among tree_search.py, brouwer_zimmermann.py and
random_search.py.
"""
