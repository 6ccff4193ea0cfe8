"""seeds_exported.py FOLDER"""
import json
import sys
from pathlib import Path

wisps = {"height": 2, "size": 5, "wind": [1, 0, 0], "seed": 7}
frames = [
    {
        "format": 1,
        "name": "caf\u00e9\n",
        "eye": [1, 2e10, -0.5],
        "time": 3,
        "sky_distance": 9,
        "quality": 4,
    },
    {
        "sun_direction": [0, 1, 1],
        "sun_irradiance": [2, 2, 2],
        "layers": [
            {
                "model": "height",
                "falloff": 3,
                "albedo": [1, 0.5, 0],
                "anisotropy": 0.5,
                "wisps": wisps,
            }
        ],
        "scattering": {
            "ground": -2,
            "sky_color": [1, 1, 1],
            "sky_width": 1,
            "sky_height": 1,
            "sky": [1, 2, 3, 1],
        },
    },
    {
        "layers": [
            {
                "model": "custom",
                "start": 1,
                "max_opacity": 0.5,
                "table": {"range": 4, "densities": [0, 1, 0]},
            }
        ],
        "lamps": [
            {
                "position": [0, 1, 0],
                "intensity": [1, 2, 3],
                "direction": [0, -1, 0],
                "outer_cone": 1,
                "range": 5,
            }
        ],
        "volumes": [
            {
                "shape": "cylinder",
                "carve": False,
                "rotation": [1, 2, 3, 4],
                "size": [1, 2, 3],
                "wisps": wisps,
            }
        ],
        "scattering": None,
    },
    {
        "glow": True,
        "sky_shade": 0.5,
        "follow_smoothing": 9,
        "layers": [{"albedo": [1, 1, 1], "droplets": 3, "follow": 0.5}],
        "volumes": [{"albedo": [1, 1, 1], "droplets": 2}],
    },
]
for index, frame in enumerate(frames):
    (Path(sys.argv[1]) / f"{index}.json").write_text(json.dumps(frame))
