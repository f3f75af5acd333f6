"""From a new geometry to a figure: the lower arm's stress and β against corrosion depth, under three heads."""

import matplotlib.pyplot as plt

from radialgate.pipelines import new_gate, plot_sweep, sweep, with_value, write_csv

gate = new_gate(width_m=6, height_m=5)  # its members' sizes are assumed; or read_gate("gate.toml")
gate = with_value(gate, "arms.flange_mm", 14)
gate = with_value(gate, "corrosion.arm_flange", {"mean_mm": 0.47, "sd_mm": 0.5})

result = sweep(gate, responses="arm_1_in_plane", vary={"water.head_m": [4, 4.5, 5]})
write_csv(result, "sweep.csv")

figure, (left, right) = plt.subplots(1, 2, figsize=(8, 4.6), layout="constrained")
plot_sweep(result, left)
plot_sweep(result, right, show="beta")
for letter, axes in zip("ab", (left, right), strict=True):
    axes.set_title(f"({letter}) {axes.get_title('left')}", loc="left")
figure.suptitle("A 6 × 5 m gate with assumed sizes")
figure.savefig("sweep.png", dpi=150)  # or .svg or .pdf
