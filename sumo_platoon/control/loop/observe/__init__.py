"""The observe stage: who is at the site, how each moves, its way, and who is ahead of it."""
