"""Runs and studies as functions. The commands call these."""
