"""The plugin: observe, schedule, profile, guard, command."""
