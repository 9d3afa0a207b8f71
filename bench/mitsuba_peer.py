"""Renders the path tracer's benchmark scenes with Mitsuba 3. It reads only the keys that those scenes use."""

import itertools
import tomllib
from pathlib import Path
from typing import Any

import mitsuba
import numpy as np
from numpy.typing import NDArray
from PIL import Image

# The first variant follows one path at a time. The second compiles the scene with LLVM, and follows several in step.
SCALAR, VECTORISED = "scalar_rgb", "llvm_ad_rgb"
mitsuba.set_variant(SCALAR)
Table = dict[str, Any]


def three(value: Any) -> NDArray[np.float64]:
    return np.array(np.broadcast_to(value, 3), np.float64)


def color(value: Any) -> Table:
    return {"type": "rgb", "value": list(three(value))}


def write_sky(path: Path) -> None:
    """Write an overcast sky that is brightest overhead. It is the same all round, so its rotation does not matter."""
    height = np.cos(np.pi * (np.arange(128) + 0.5) / 128)[:, None, None]
    sky = np.array([0.55, 0.6, 0.7]) + np.array([0.3, 0.35, 0.5]) * height
    rows = np.where(height > 0, sky, 0.15)
    mitsuba.Bitmap(np.repeat(rows, 256, axis=1).astype(np.float32)).write(str(path))


def bsdf(material: Table) -> Table:
    """A material is either a metal, or matt with `diffuse = 1`."""
    if "metallic" in material:
        roughness = material["roughness"]
        inner = {"type": "principled", "base_color": color(material["color"]), "metallic": 1.0, "roughness": roughness}
    else:
        inner = {"type": "diffuse", "reflectance": color(material["color"])}
    return {"type": "twosided", "inner": inner}


def shapes(item: Table, materials: Table, folder: Path) -> list[Table]:
    transform = mitsuba.ScalarTransform4f
    local = transform().rotate([0, 1, 0], item.get("rotation", {}).get("angle", 0))
    local = local.scale(list(three(item.get("scale", 1))))
    match item["mesh"]:
        case "plane":
            shape, local = {"type": "rectangle"}, local.rotate([1, 0, 0], -90)
        case "cube" | "sphere":
            shape = {"type": item["mesh"]}
        case file:
            shape = {"type": "obj", "filename": str(folder / file)}

    grid = item.get("grid", {"count": [1, 1, 1], "step": 0})
    instances = []
    for cell in itertools.product(*map(range, grid["count"])):
        position = three(item.get("position", 0)) + three(cell) * grid["step"]
        to_world = transform().translate(list(position)) @ local
        instances.append({**shape, "bsdf": bsdf(materials[item["material"]]), "to_world": to_world})
    return instances


def sensor(camera: Table, size: tuple[int, int], sampler: str) -> Table:
    return {
        "type": "perspective",
        "fov": camera["fov"],
        "fov_axis": "y",
        "to_world": mitsuba.ScalarTransform4f().look_at(camera["position"], camera["target"], [0, 1, 0]),
        "film": {"type": "hdrfilm", "width": size[0], "height": size[1], "rfilter": {"type": "box"}},
        "sampler": {"type": sampler},
    }


def render(
    path: Path,
    size: tuple[int, int],
    samples: int,
    output: Path,
    variant: str = SCALAR,
    sampler: str = "ldsampler",
    seed: int = 0,
) -> None:
    mitsuba.set_variant(variant)
    scene = tomllib.loads(path.read_text())
    parts = [{"type": "path"}, sensor(scene["camera"], size, sampler)]
    for item in scene["objects"]:
        parts += shapes(item, scene["materials"], path.parent)
    for light in scene.get("lights", []):
        # Tealight's matt surfaces lack the BRDF's 1 / pi, so its point lights are pi times as strong.
        parts.append({"type": "point", "position": light["position"], "intensity": color(np.pi * light["intensity"])})
    if "render" in scene:
        parts.append({"type": "envmap", "filename": str(path.parent / scene["render"]["environment"])})

    loaded = mitsuba.load_dict({"type": "scene", **{f"part{number}": part for number, part in enumerate(parts)}})
    light = np.clip(np.array(mitsuba.render(loaded, spp=samples, seed=seed)), 0, 1)
    encoded = np.where(light < 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)
    Image.fromarray(np.round(255 * encoded).astype(np.uint8)).save(output)
