"""The values that five papers print, as data, and how each is recomputed.

Start at reproduction.py. Each paper has a .toml file of values and a module of the same name.
"""
