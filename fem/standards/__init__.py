"""The checks of each standard, as formulas on a section and its forces. Units are N, mm and MPa.

`standard.py` says what a standard is, and `check.py` what a limit state is. `sl74.py` and `usace/` are the two
standards, and `working.py` lets a formula show its steps.
"""
