"""The checks of each standard, as formulas on a section and its forces. Units are N, mm and MPa.

`sl74.py` lists the checks, `check.py` says what one is, and `working.py` lets a formula show its steps.
"""
