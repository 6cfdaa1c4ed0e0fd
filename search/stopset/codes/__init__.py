"""Check matrices, their Tanner graphs, and the named families."""
