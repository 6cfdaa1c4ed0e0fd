"""Decoders, their exact failure counts, and simulation."""
