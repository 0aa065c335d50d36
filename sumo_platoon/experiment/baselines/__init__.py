"""The baseline signals: their phases, safe transitions and tuned timings."""
