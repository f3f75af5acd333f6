"""From dated records of corrosion to the condition of every plate. The equations are in docs/theory.md.

Lengths are in mm. Time is in years from the latest inspection, so an earlier record has a negative `year`.
A plate is one plate group of one member, such as the flanges of the left lower arm, and is known by its number.
"""
