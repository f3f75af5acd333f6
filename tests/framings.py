"""Synthetic gates that between them have every framing and section, as changes to one plain 7 × 5 m gate."""

import copy

from radialgate.pipelines import GateFile

PLAIN = {
    "name": "Synthetic gate",
    "gate": {
        "width_m": 7.0,
        "height_m": 5.0,
        "radius_m": 6.5,
        "trunnion_height_m": 3.6,
        "trunnion_spacing_m": 6.2,
        "steel": "Q235",
        "safety_class": 2,
    },
    "water": {"head_m": 5.0},
    "skin": {"thickness_mm": 10},
    "girders": {
        "heights_m": [0.7, 2.9],
        "depth_mm": 650,
        "web_mm": 10,
        "flange_width_mm": 240,
        "flange_mm": 16,
    },
    "ribs": {"count": 8, "depth_mm": 160, "web_mm": 12},
    "diaphragms": {"count": 5, "web_mm": 10, "flange_width_mm": 120, "flange_mm": 10},
    "arms": {
        "spacing_m": 4.4,
        "depth_mm": 280,
        "web_mm": 10,
        "flange_width_mm": 220,
        "flange_mm": 16,
        "hub_length_m": 0.7,
    },
}
_FLANGED = {"depth_mm": 180, "web_mm": 8, "flange_width_mm": 80, "flange_mm": 10}
_UPRIGHT = {
    "direction": "vertical",
    "count": 12,
    "depth_mm": 220,
    "web_mm": 8,
    "flange_width_mm": 110,
    "flange_mm": 12,
}
_BRACE = {"depth_mm": 140, "web_mm": 8, "flange_width_mm": 100, "flange_mm": 10}
_STIFFENED = {"stiffener_spacing_m": 0.8, "stiffener_width_mm": 80, "stiffener_mm": 8}
_OUTLET = {
    "gate": {"width_m": 4.0, "trunnion_spacing_m": 2.4, "framing": "vertical"},
    "water": {"head_m": 20.0},
    "skin": {"thickness_mm": 16},
    "girders": {
        "heights_m": [1.0, 3.9],
        "depth_mm": 800,
        "web_mm": 20,
        "flange_width_mm": 340,
        "flange_mm": 24,
    },
    "ribs": {"count": 10, "depth_mm": 240, "web_mm": 12, "flange_width_mm": 100, "flange_mm": 14},
    "diaphragms": {"count": 2, "web_mm": 12, "flange_width_mm": 160, "flange_mm": 14},
    "arms": {"spacing_m": 2.4, "depth_mm": 420, "web_mm": 16, "flange_width_mm": 320, "flange_mm": 24},
}
FRAMINGS = {
    "by_level": [
        {
            "skin": {"thickness_mm": [12, 10, 8], "joints_m": [1.6, 3.5]},
            "girders": {"heights_m": [0.6, 2.0, 3.9], "depth_mm": [700, 620, 480], "flange_mm": [18, 16, 12]},
            "ribs": {**_FLANGED, "section": "channel", "count": 7},
            "arms": {
                "depth_mm": [300, 260, 200],
                "flange_width_mm": [240, 200, 160],
                "flange_mm": [18, 14, 12],
            },
        },
        {"arms": {"bays": 3, "hub_length_m": 0.4}, "bracing": {**_BRACE, "section": "channel"}},
    ],
    "boxes": [
        {
            "girders": {"section": "box", "flange_width_mm": 380, "web_spacing_mm": 320, **_STIFFENED},
            "ribs": {**_FLANGED, "section": "I"},
            "arms": {"section": "box", "flange_width_mm": 260, "web_mm": 8, "flange_mm": 10, "bays": 2},
            "bracing": {**_BRACE, "section": "box"},
        }
    ],
    "box_arms": [
        {
            "gate": {"bearing": "spherical", "side_guides": True},
            "ribs": {**_FLANGED, "section": "angle"},
            "diaphragms": {"depth_mm": 400},
            "arms": {"section": "box", "web_mm": 8, "flange_mm": 10, "bays": 3},
            "bracing": {**_BRACE, "section": "angle", "depth_mm": 100},
        }
    ],
    "vertical_ribs": [{"ribs": {**_UPRIGHT, "section": "I"}, "girders": _STIFFENED}],
    "behind_ribs": [
        {
            "ribs": _UPRIGHT,
            "girders": {"behind_ribs": True, "depth_mm": 600},
            "diaphragms": {"count": 2},
            "arms": {"bays": 3},
            "bracing": {"web_mm": 8, "flange_width_mm": 100, "flange_mm": 10},
        }
    ],
    "arms_at_edge": [
        {
            "gate": {"trunnion_spacing_m": 6.7},
            "ribs": {**_UPRIGHT, "section": "channel", "flange_width_mm": 80, "count": 13},
            "girders": {"behind_ribs": True, "section": "box", "depth_mm": 700, "flange_width_mm": 300},
            "arms": {"spacing_m": 6.7},
        }
    ],
    "vertical": [
        _OUTLET,
        {"arms": {"bays": 3}, "bracing": _BRACE, "cross_bracing": {**_BRACE, "diagonals": True}},
    ],
    "vertical_boxes": [
        _OUTLET,
        {
            "gate": {"trunnion_spacing_m": 3.0},
            "girders": {"section": "box", "web_mm": 14, "flange_width_mm": 440, **_STIFFENED},
            "ribs": {
                "direction": "vertical",
                "count": 9,
                "flange_width_mm": None,
                "flange_mm": None,
                "web_mm": 18,
            },
            "diaphragms": {"count": 4, "depth_mm": 550},
            "arms": {
                "section": "box",
                "web_mm": 12,
                "flange_mm": 14,
                "flange_width_mm": 440,
                "hub_length_m": 0.5,
            },
        },
    ],
}


def framed(name, *more):
    """One of FRAMINGS, or "plain", with any further changes."""
    tables = copy.deepcopy(PLAIN)
    for changes in [*FRAMINGS.get(name, ()), *more]:
        for table, keys in changes.items():
            tables[table] = tables.get(table, {}) | keys
    return GateFile.model_validate(tables)
