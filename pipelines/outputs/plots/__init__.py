"""Figures for publication: one panel on any Matplotlib axes, or a whole figure in a file."""
