"""The guard stage: speeds that are safe in the measured state."""
