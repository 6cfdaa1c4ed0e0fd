"""Questions about a given matrix or code: distances, spectra, cycles, symmetries, bounds."""
