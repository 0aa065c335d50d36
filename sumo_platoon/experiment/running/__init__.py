"""One run: starting SUMO, putting it under its controller, and stepping it."""
