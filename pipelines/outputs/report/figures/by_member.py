"""The whole gate in 3D, coloured by each member's loss and by its β."""

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from .....reliability.message import Message
from ....assessment.results.corroded_members import MemberMap
from ..cells import REMOTE_BETA
from ..wording.language import Language
from .render import RED
from .view import painted, seen

UNMEASURED = (0.8, 0.82, 0.84)


def loss_colours(shown: np.ndarray, say: Language) -> ScalarMappable:
    """For losses in the report's own unit."""
    deepest = max(float(np.nanmax(shown, initial=0.0)), float(say.scaled(0.5, "mm")))
    return ScalarMappable(Normalize(0, deepest), colormaps["YlOrBr"].with_extremes(bad=UNMEASURED))


def beta_colours(target: float) -> ScalarMappable:
    scale = Normalize(min(target - 1.5, 2.0), REMOTE_BETA)
    return ScalarMappable(scale, colormaps["RdYlBu"].with_extremes(bad=UNMEASURED))


def draw_members(found: MemberMap, target: float, figure: Figure, say: Language) -> None:
    face, light = seen(found.corners[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3))
    loss = say.scaled(found.loss_mm, "mm")
    panels = (
        (0.005, loss, loss_colours(loss, say), Message("Mean loss, mm")),
        (0.505, found.beta, beta_colours(target), Message("Reliability index β")),
    )
    for left, values, colours, label in panels:
        axes = figure.add_axes((left, 0.17, 0.49, 0.82))
        each = np.ma.masked_invalid(np.minimum(values, 99.0).repeat(2, axis=1).ravel())
        axes.imshow(painted(colours.to_rgba(each)[:, :3], face, light))
        axes.set_axis_off()
        bar = figure.add_axes((left + 0.06, 0.12, 0.37, 0.03))
        figure.colorbar(colours, cax=bar, orientation="horizontal", label=say.phrase(label))
    bar.axvline(target, color=RED, lw=2)
