"""The gate with all that is random in it: its loads, its corrosion, and its forces at every site that is checked."""
