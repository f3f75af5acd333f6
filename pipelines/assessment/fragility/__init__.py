"""The gate at fixed water levels, for a risk analysis."""
