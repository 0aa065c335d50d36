"""What a run measures, from SUMO's outputs and the controller's records."""
