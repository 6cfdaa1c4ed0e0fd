"""The values that papers print, as data, and how each is recomputed."""
