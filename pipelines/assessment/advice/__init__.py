"""How far the gate can be taken in time, water level or thickness, with or without repairs. All use `search.py`."""
