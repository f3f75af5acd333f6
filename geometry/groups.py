"""The plates of a gate, and the groups in which they corrode."""

GROUPS = ("skin", "girder_web", "girder_flange", "rib", "diaphragm", "arm_flange", "arm_web", "bracing")

# Exported meshes number the plates in this order, so new ones go last.
GROUP_OF = {
    "skin": "skin",
    "girder_web": "girder_web",
    "girder_flange": "girder_flange",
    "rib_web": "rib",
    "rib_flange": "rib",
    "diaphragm": "diaphragm",
    "diaphragm_flange": "diaphragm",
    "arm_flange": "arm_flange",
    "arm_web": "arm_web",
    "bracing_web": "bracing",
    "bracing_flange": "bracing",
    "girder_stiffener": "girder_web",
    "cross_bracing_web": "bracing",
    "cross_bracing_flange": "bracing",
}
PLATES = tuple(GROUP_OF)
