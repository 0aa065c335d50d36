"""Many runs as one study: the grid, what is already done, and who does the rest."""
