"""Step 4: independent checks on what was read."""
