"""Open a model in f3d, without a window: f3d_peer.py SCENE.toml OUT.png FRAMES [--environment]

The scene file gives the model and the camera. With FRAMES above 0 this also prints the median frame time as JSON.
f3d keeps its default lights, unless --environment asks for light from its own panorama, and tone mapping.
"""

import json
import statistics
import sys
import time
import tomllib
from pathlib import Path
from typing import Any

import f3d


def frame_ms(window: Any) -> float:
    start = time.perf_counter()
    # `render` alone would return before the driver has drawn anything.
    window.render_to_image()
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    scene, output, frames = tomllib.loads(Path(sys.argv[1]).read_text()), sys.argv[2], int(sys.argv[3])
    f3d.Log.set_verbose_level(f3d.Log.ERROR)
    # Its readers of compressed models are plugins.
    f3d.Engine.autoload_plugins()
    engine = f3d.Engine.create_egl()
    if "--environment" in sys.argv:
        engine.options.update({"render.hdri.ambient": True, "render.effect.tone_mapping": True})
    engine.window.size = (1280, 720)
    engine.scene.add(scene["objects"][0]["mesh"])
    camera = engine.window.camera
    camera.position = tuple(scene["camera"]["position"])
    camera.focal_point = tuple(scene["camera"]["target"])
    camera.view_up = (0, 1, 0)
    camera.view_angle = scene["camera"]["fov"]
    engine.window.render_to_image().save(output)
    if frames > 0:
        median = statistics.median(frame_ms(engine.window) for _ in range(frames))
        print(json.dumps({"frame_ms": {"median": round(median, 2)}}))


if __name__ == "__main__":
    main()
