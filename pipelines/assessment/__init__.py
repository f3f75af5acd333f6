"""The assessment of a whole gate. Read `assess.py` first, and then `margins.py`; docs/theory.md has the equations.

Its folders build on each other in this order: model, beta, results, screens, advice.
"""
