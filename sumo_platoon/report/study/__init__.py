"""A study's tables, figures and HTML page, made from its saved results only."""
