"""What the words and figures in one cell mean. Nothing here knows of tables."""
