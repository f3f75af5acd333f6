"""From g = R − S at every site to the β of the gate. `gate_beta.py` is the way in."""
