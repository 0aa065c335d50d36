"""The layer between the loop and the simulator, where messages are late or lost."""
