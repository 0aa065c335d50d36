"""Signal-free junction control for SUMO."""
