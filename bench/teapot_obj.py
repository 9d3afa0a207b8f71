"""Write Newell's teapot as an OBJ file: teapot_obj.py OUT.obj [SEGMENTS [LENGTH]]

Y is up. The body is 2 units wide and stands on y = 0. The default 16 segments a patch give 16,256 triangles.
With LENGTH it is that long and centred, as the built-in teapot is.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
DATA = Path(__file__).resolve().parent.parent / "assets/data/newell-teapot.txt"


def patches() -> Iterator[Floats]:
    lines = [line for line in DATA.read_text().splitlines() if not line.startswith("#")]
    for start in range(0, len(lines), 17):
        points = np.array([line.split() for line in lines[start + 1 : start + 17]], float)
        if lines[start] == "lid":
            points[:, :2] *= 1.077  # closes the gap between lid and rim
        yield (points[:, [0, 2, 1]] * [0.5, 0.5, -0.5]).reshape(4, 4, 3)


def bernstein(t: Floats) -> tuple[Floats, Floats]:
    """Return the four cubic basis functions at each t, and their slopes."""
    s = 1 - t
    value = np.stack([s**3, 3 * t * s**2, 3 * t**2 * s, t**3], 1)
    slope = np.stack([-3 * s**2, 3 * s * (s - 2 * t), 3 * t * (2 * s - t), 3 * t**2], 1)
    return value, slope


def surface(control: Floats, rows: Floats, columns: Floats) -> Floats:
    points: Floats = np.einsum("ia,jb,abc->ijc", rows, columns, control)
    return points.reshape(-1, 3)


def triangles(positions: Floats, side: int) -> Indices:
    """Return two triangles for each cell of a patch, without those that have collapsed."""
    first = np.arange(side * side).reshape(side, side)[:-1, :-1].reshape(-1, 1)
    corners = (first + [0, 1, side + 1, 0, side + 1, side]).reshape(-1, 3)
    a, b, c = positions[corners.T]
    kept: Indices = corners[np.linalg.norm(np.cross(b - a, c - a), axis=1) > 1e-12]
    return kept


def mesh(segments: int, length: float | None = None) -> tuple[Floats, Indices]:
    """Return each vertex's position, normal and texture coordinates, and each triangle's corners."""
    side = segments + 1
    t = np.linspace(0, 1, side)
    basis, _ = bernstein(t)
    # Normals are taken just inside the patch, because its edge can collapse to a point.
    inner, slope = bernstein(np.clip(t, 1e-4, 1 - 1e-4))
    centre, scale = np.zeros(3), 1.0
    if length is not None:
        points = np.concatenate([surface(control, basis, basis) for control in patches()])
        centre, scale = (points.min(0) + points.max(0)) / 2, length / np.ptp(points[:, 0])
    vertices, faces = [], []
    for index, control in enumerate(patches()):
        positions = (surface(control, basis, basis) - centre) * scale
        normals = np.cross(surface(control, inner, slope), surface(control, slope, inner))
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        vertices.append(np.column_stack([positions, normals, np.tile(t, side), np.repeat(t, side)]))
        faces.append(triangles(positions, side) + index * side * side)
    return np.concatenate(vertices), np.concatenate(faces)


def write(path: Path, segments: int = 16, length: float | None = None) -> None:
    vertices, faces = mesh(segments, length)
    with path.open("w") as out:
        out.write("# The Utah teapot (Martin Newell, 1975)\n")
        np.savetxt(out, vertices, "v %.6f %.6f %.6f\nvn %.5f %.5f %.5f\nvt %g %g")
        for some in np.array_split(faces + 1, 32):
            out.writelines(f"f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}\n" for a, b, c in some.tolist())


if __name__ == "__main__":
    write(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 16, float(sys.argv[3]) if sys.argv[3:] else None)
