"""Whatever β does not cover, as findings. `collect.py` is the way in."""
