"""Searches for a repair: redundant rows and cyclic orbit generators."""
