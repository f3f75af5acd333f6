"""Strengthening: what repairs supersede, what a planned one would do, and the lightest set that works."""
