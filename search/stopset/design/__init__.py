"""Searches for a repair: rows, cogs, sets of automorphisms, lifts and interleavers."""
