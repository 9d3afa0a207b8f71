"""Write the hall scene as a textured glTF model, so that another viewer can open it: hall_glb.py OUT.glb"""

import io
import sys
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
import teapot_obj
from glb import GlbWriter
from opengl_scene import Array, grid_offsets, load_mesh, triple
from PIL import Image

HERE = Path(__file__).parent
TEXTURES = HERE.parent / "assets/textures"
CYLINDER_SIDES = 48


def open_cylinder() -> tuple[Array, Array]:
    """Return the vertices and triangles of a cylinder without caps, 2 wide and 2 high."""
    vertices, triangles = [], []
    for side in range(CYLINDER_SIDES + 1):
        u = side / CYLINDER_SIDES
        x, z = np.sin(2 * np.pi * u), np.cos(2 * np.pi * u)
        vertices += [[x, -1, z, x, 0, z, u, 0], [x, 1, z, x, 0, z, u, 1]]
    for bottom in range(0, 2 * CYLINDER_SIDES, 2):
        triangles += [[bottom, bottom + 2, bottom + 1], [bottom + 1, bottom + 2, bottom + 3]]
    return np.array(vertices), np.array(triangles)


def shape(name: str) -> tuple[Array, Array]:
    if name == "cylinder":
        return open_cylinder()
    if name == "teapot":
        return teapot_obj.mesh(16, length=3.5)
    vertices, triangles = load_mesh(name, HERE)
    return np.array(vertices, float).reshape(-1, 8), triangles.reshape(-1, 3)


def normal_map(heights: Path) -> bytes:
    """Return a PNG of the normals of a height map, since glTF has no bump maps."""
    down, right = np.gradient(np.asarray(Image.open(heights).convert("L"), float) / 64)
    normals = np.dstack([-right, down, np.ones_like(right)])
    normals /= np.linalg.norm(normals, axis=2, keepdims=True)
    png = io.BytesIO()
    Image.fromarray((127.5 * normals + 127.5).astype("u1")).save(png, "PNG")
    return png.getvalue()


def add_material(model: GlbWriter) -> int:
    crate = {"index": model.add_texture((TEXTURES / "crate.png").read_bytes())}
    material: dict[str, Any] = {
        "pbrMetallicRoughness": {"baseColorTexture": crate, "metallicRoughnessTexture": crate, "metallicFactor": 0},
        "normalTexture": {"index": model.add_texture(normal_map(TEXTURES / "crate.png"))},
        "occlusionTexture": {"index": model.add_texture((TEXTURES / "smiley.png").read_bytes()), "strength": 0.3},
    }
    return model.add("materials", material)


def write(path: Path) -> None:
    scene = tomllib.loads((HERE / "scenes/hall.toml").read_text())
    model = GlbWriter()
    material = add_material(model)
    for item in scene["objects"]:
        vertices, triangles = shape(item["mesh"])
        vertices[:, 6:] *= scene["materials"][item["material"]]["uv_scale"]
        mesh = model.add_mesh(vertices, triangles, material)
        for offset in grid_offsets(item):
            position = triple(item["position"]) + offset
            model.add(
                "nodes", {"mesh": mesh, "translation": position.tolist(), "scale": triple(item["scale"]).tolist()}
            )
    path.write_bytes(model.to_bytes())


if __name__ == "__main__":
    write(Path(sys.argv[1]))
