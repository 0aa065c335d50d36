"""The profile stage: who yields to whom, and the plan that each drives."""
