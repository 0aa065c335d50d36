"""The trajectory stage: plans that keep to each vehicle's constraints."""
