"""Step 2: how a file is to be read. Every guess is made in this folder, and each tie becomes a question."""
