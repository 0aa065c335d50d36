"""The mathematics. No SUMO, files or plots."""
