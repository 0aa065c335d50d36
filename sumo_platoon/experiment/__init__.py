"""Scenarios, signal baselines, runs, results and sweeps."""
