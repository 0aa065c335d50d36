"""The schedule stage: whose turn it is, and where the others wait."""
