"""What is kept in files: problems, solutions and the bounds that they give, curves, shares."""
