"""Problem files and solution files."""
