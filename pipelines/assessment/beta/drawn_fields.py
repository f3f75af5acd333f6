"""Whole corrosion fields, drawn point by point on a grid over each member, and averaged over each site's window."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft, sparse

from ....geometry.components import crosses
from ....reliability.gamma_field import GammaField, Noise
from ..model.checked_sites import CheckedSites, SiteCorrosion
from ..model.loss_field import LossField, variances_left
from ..model.scenario import TODAY

_POINTS_TO_A_LENGTH = 3  # at least so many lie within a correlation length, and within the narrowest window
_MOST_POINTS = 40_000  # in one member's grid
_PADDING = 4.0  # correlation lengths, which keep the two ends of a periodic grid apart


@dataclass(frozen=True)
class Windows:
    """Those of one check's sites that lie on one plate."""

    sites: np.ndarray
    weights: sparse.csr_array  # (site, point of the grid): each row gives a mean


@dataclass(frozen=True)
class MemberGrid:
    """A periodic grid over one member, with a field for each of its plates. They all come from the same noise."""

    shape: tuple[int, int]
    fields: dict[int, GammaField]  # by plate
    windows: dict[tuple[str, int], Windows]  # by check and plate


@dataclass(frozen=True)
class DrawnGates:
    """Several corroded gates, as one check's sites see them."""

    corrosion: SiteCorrosion
    elsewhere: np.ndarray  # (site, draw): a standard normal value for the scatter outside each window


class FieldSampler:
    def __init__(self, all_sites: Sequence[CheckedSites], losses: LossField) -> None:
        self._all_sites = all_sites
        self._losses = losses
        scattered = np.unique(losses.member[losses.scatter > 0])
        grids = (
            _member_grid(all_sites, losses, np.flatnonzero(losses.member == member)) for member in scattered
        )
        self._grids = [grid for grid in grids if grid]

    @property
    def points(self) -> int:
        return sum(grid.shape[0] * grid.shape[1] * len(grid.fields) for grid in self._grids)

    def draw(self, rng: np.random.Generator, count: int) -> dict[str, DrawnGates]:
        """By check."""
        losses = self._losses
        means = losses.means_at(losses.draw(rng, count))  # (draw, plate)
        in_window: dict[tuple[str, int], tuple[np.ndarray, np.ndarray, np.ndarray]] = {}
        for grid in self._grids:
            noise = Noise.drawn(rng, count, grid.shape)
            for plate, field in grid.fields.items():
                scatter, other = field.from_noise(noise)
                depth = np.maximum(means[:, plate] + losses.scatter[plate] * scatter, 0.0)
                for (check, its_plate), windows in grid.windows.items():
                    if its_plate == plate:
                        in_window[check, plate] = (
                            windows.sites,
                            windows.weights @ depth,
                            windows.weights @ other,
                        )
        return {sites.check.name: self._seen_by(sites, means, in_window) for sites in self._all_sites}

    def _seen_by(
        self,
        sites: CheckedSites,
        means: np.ndarray,
        in_window: dict[tuple[str, int], tuple[np.ndarray, np.ndarray, np.ndarray]],
    ) -> DrawnGates:
        elsewhere = np.zeros((len(sites), len(means)))
        window_sd = np.sqrt(variances_left(sites.sites.window, self._losses.length))
        lost = {}
        local = {}
        for zone, plates in sites.plates.items():
            even = means.T[plates]  # (site, plate, draw)
            scattered = even.copy()
            for plate in np.unique(plates).tolist():
                if (sites.check.name, plate) in in_window:
                    rows, depths, other = in_window[sites.check.name, plate]
                    scattered[rows, (plates[rows] == plate).argmax(axis=1)] = depths
                    elsewhere[rows] = other / window_sd[plate]
            known = sites.known_loss[zone]
            lost[zone] = known.on(TODAY, plates[:, 0], even.max(axis=1), scattered.max(axis=1))
            local[zone] = lost[zone] - known.on(TODAY, plates[:, 0], even.max(axis=1), even.max(axis=1))
        return DrawnGates(SiteCorrosion(means[None], lost, local), elsewhere)


def _member_grid(
    all_sites: Sequence[CheckedSites], losses: LossField, plates: np.ndarray
) -> MemberGrid | None:
    """Just large enough for the windows of all the sites on these plates; None if there are none."""
    boxes = {}  # by check and plate: its sites, and their windows' corners as (site, coordinate)
    for sites in all_sites:
        for plate in plates.tolist():
            is_on_it = [(of_zone == plate).any(axis=1) for of_zone in sites.plates.values()]
            if (rows := np.flatnonzero(np.any(is_on_it, axis=0))).size:
                boxes[sites.check.name, plate] = (rows, *_corners(sites, rows))
    if not boxes:
        return None
    low = np.min([lows.min(axis=0) for _, lows, _ in boxes.values()], axis=0)
    high = np.max([highs.max(axis=0) for _, _, highs in boxes.values()], axis=0)
    narrowest = min(float((highs - lows).min()) for _, lows, highs in boxes.values())
    size = high - low + _PADDING * losses.length[plates].max()
    step = min(narrowest, losses.length[plates].min()) / _POINTS_TO_A_LENGTH
    step = max(step, np.sqrt(size.prod() / _MOST_POINTS))
    shape = (fft.next_fast_len(int(size[0] / step) + 1), fft.next_fast_len(int(size[1] / step) + 1))

    windows = {
        key: Windows(rows, _weights((lows - low) / step, (highs - low) / step, shape))
        for key, (rows, lows, highs) in boxes.items()
    }
    fields = {
        plate: GammaField(shape, losses.length[plate] / step, losses.local_skew[plate])
        for plate in plates.tolist()
    }
    return MemberGrid(shape, fields, windows)


def _corners(sites: CheckedSites, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of these sites' windows. A window's length lies along its member, and on a beam its width lies across the
    plate."""
    member = sites.check.members.members[0]
    window = np.array(sites.sites.window)
    half = (window[::-1] if crosses(member) and member.kind != "skin" else window) / 2
    return sites.sites.spot[rows] - half, sites.sites.spot[rows] + half


def _weights(lows: np.ndarray, highs: np.ndarray, shape: tuple[int, int]) -> sparse.csr_array:
    """(window, point): the share of each window that each point's cell takes. Corners are in steps of the grid."""
    overlaps = []
    for axis, count in enumerate(shape):
        cells = np.arange(count)
        overlap = np.minimum(highs[:, [axis]], cells + 1) - np.maximum(lows[:, [axis]], cells)
        overlap = np.maximum(overlap, 0.0)
        overlaps.append(overlap / overlap.sum(axis=1, keepdims=True))
    rows = [
        sparse.csr_array(np.outer(first, second).reshape(1, -1))
        for first, second in zip(*overlaps, strict=True)
    ]
    return sparse.vstack(rows, format="csr")
