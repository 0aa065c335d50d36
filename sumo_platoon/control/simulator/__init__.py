"""The only code that calls TraCI: a snapshot in, commands out, and everything put back."""
