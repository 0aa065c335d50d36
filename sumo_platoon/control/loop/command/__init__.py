"""The command stage: what is sent to the simulation, shown and recorded."""
