"""A scene file's transforms, lights, meshes and materials, as arrays for the OpenGL peer."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Table = dict[str, Any]
PRESETS = Path(__file__).resolve().parent.parent / "assets/data/materials.csv"


def triple(value: Any) -> Array:
    return np.broadcast_to(np.array(value, float), 3).copy()


def unit(vector: Any) -> Array:
    return np.array(triple(vector) / np.linalg.norm(vector))


def rotation(axis: Any, degrees: float) -> Array:
    x, y, z = unit(axis)
    cross, angle = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]]), np.radians(degrees)
    return np.array(np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross)


def grid_offsets(item: Table) -> Array:
    grid = item.get("grid", {"count": [1, 1, 1], "step": [0, 0, 0]})
    z, y, x = np.indices(grid["count"][::-1]).reshape(3, -1)
    return np.array(np.stack([x, y, z], 1) * triple(grid["step"]))


def world_matrix(item: Table, named: Table, seconds: float) -> tuple[Array, Array]:
    """Return the object's matrix and its parent's."""
    turn = item.get("rotation", {"axis": [0, 1, 0], "angle": 0})
    spin = item.get("spin", {"axis": [0, 1, 0], "speed": 0})
    local = np.eye(4)
    local[:3, :3] = (
        rotation(spin["axis"], spin["speed"] * seconds)
        @ rotation(turn["axis"], turn["angle"])
        @ np.diag(triple(item.get("scale", 1)))
    )
    local[:3, 3] = item.get("position", 0)
    parent = world_matrix(named[item["parent"]], named, seconds)[0] if "parent" in item else np.eye(4)
    return parent @ local, parent


def camera_matrices(camera: Table, aspect: float) -> tuple[Array, Array, Array]:
    """Return the eye, the view matrix and the projection."""
    eye = triple(camera["position"])
    back = unit(eye - triple(camera.get("target", 0)))
    right = unit(np.cross([0, 1, 0], back))
    view = np.eye(4)
    view[:3, :3] = [right, np.cross(back, right), back]
    view[:3, 3] = -view[:3, :3] @ eye
    f, near, far = 1 / np.tan(np.radians(camera.get("fov", 45)) / 2), camera.get("near", 0.1), camera.get("far", 1000)
    depth = [0, 0, (far + near) / (near - far), 2 * far * near / (near - far)]
    return eye, view, np.array([[f / aspect, 0, 0, 0], [0, f, 0, 0], depth, [0, 0, -1, 0]])


def light_rows(light: Table, eye: Array, view: Array, seconds: float) -> Iterator[list[float]]:
    """Yield each copy of the light as the 24 numbers of the shader's `Light`."""
    if not light.get("enabled", True):
        return
    kind = ["point", "spot", "directional"].index(light["type"])
    orbit = light.get("orbit", {"speed": 0})
    turn, center = rotation(orbit.get("axis", [0, 1, 0]), orbit["speed"] * seconds), triple(orbit.get("center", 0))
    inner, outer = np.cos(np.radians(light.get("cone", [40, 45])))
    palette = light.get("palette", [light.get("color", 1)])
    for index, offset in enumerate(grid_offsets(light)):
        position = center + turn @ (triple(light.get("position", 0)) + offset - center)
        direction = turn @ unit(light.get("direction", [0, -1, 0]))
        if light.get("attach") == "camera":
            position, direction = eye + view[:3, :3].T @ position, view[:3, :3].T @ direction
        ambient, diffuse, specular = (
            triple(light.get(term, palette[index % len(palette)])) * light.get("intensity", 1)
            for term in ("ambient", "diffuse", "specular")
        )
        yield [
            *(*position, light.get("range", 0) if kind != 2 else 0),
            *(*direction, kind),
            *(*ambient, light.get("cone_masks_ambient", True)),
            *(*diffuse, inner),
            *(*specular, outer),
            *(*light.get("attenuation", [1, 0, 0]), 0),
        ]


def load_mesh(name: str, folder: Path) -> tuple[Array, Array]:
    """Return rows of position, normal and uv, and triangle indices."""
    if name in ("cube", "plane"):
        x, y, z = np.eye(3)
        sides = [(y, x, -z), (-y, x, z), (x, -z, y), (-x, z, y), (z, x, y), (-z, -x, y)]
        rows = [
            [*(n * (name == "cube") + (2 * a - 1) * u + (2 * b - 1) * v), *n, a, b]
            for n, u, v in (sides if name == "cube" else sides[:1])
            for a, b in ((0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1))
        ]
        return np.array(rows, "f4"), np.arange(len(rows), dtype="u4")
    pools: dict[str, list[list[float]]] = {"v": [], "vt": [], "vn": []}
    corners: dict[str, int] = {}
    indices = []
    for key, *words in filter(None, map(str.split, (folder / name).read_text().splitlines())):
        if key in pools:
            pools[key].append(list(map(float, words)))
        elif key == "f":
            indices += [corners.setdefault(word, len(corners)) for word in words]
    references = (map(int, corner.split("/")) for corner in corners)
    rows = [pools["v"][v - 1] + pools["vn"][n - 1] + pools["vt"][t - 1][:2] for v, t, n in references]
    return np.array(rows, "f4"), np.array(indices, "u4")


def resolve_material(name: str | None, scene: Table) -> Table:
    presets = {row[0]: row[1:] for row in csv.reader(PRESETS.read_text().splitlines())}
    own: Table = scene.get("materials", {}).get(name, {"preset": name} if name else {})
    material: Table = {"color": 1, "ambient": 0.2, "diffuse": 0.7, "specular": 1, "emissive": 0, "shininess": 20}
    if "preset" in own:
        p = list(map(float, presets[own["preset"]]))
        material |= {"ambient": p[:3], "diffuse": p[3:6], "specular": p[6:9], "shininess": p[9]}
    return material | own
