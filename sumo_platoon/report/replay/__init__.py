"""A replay of what a run recorded: a page for the browser, and a GIF."""
