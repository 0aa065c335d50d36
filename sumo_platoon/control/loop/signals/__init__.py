"""The signals stage: greens for human drivers and people."""
