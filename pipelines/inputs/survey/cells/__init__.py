"""Step 1: a file as the inspector saw it, whatever its format."""
