"""From a snapshot to commands: observe, schedule, profile, guard, command. No TraCI."""
