"""What a run measures, from SUMO's outputs and the controller's records."""

FEW_VEHICLES = 50  # in a run; a mean of fewer says little
