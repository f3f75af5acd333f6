"""US practice: the factored loads of EM 1110-2-2107, against the strengths of AISC 360-16.

Neither could be read whole, and no compliance is claimed. `standard.py` lists what is checked. No formula here holds a
number with a unit, so each working is as true in kips and inches as in N and mm.
"""
