"""Write the teapot beside an OBJ file's path as GLB, PLY and STL: binary_models.py OUT.obj SEGMENTS"""

import struct
import sys
from pathlib import Path

import numpy as np
from glb import GlbWriter
from teapot_obj import Floats, Indices, mesh


def glb(vertices: Floats, faces: Indices) -> bytes:
    model = GlbWriter()
    model.add("nodes", {"mesh": model.add_mesh(vertices, faces)})
    return model.to_bytes()


def ply(vertices: Floats, faces: Indices) -> bytes:
    properties = "".join(f"property float {name}\n" for name in ("x", "y", "z", "nx", "ny", "nz", "s", "t"))
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(vertices)}\n{properties}"
    header += f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    rows = np.full(len(faces), 3, [("count", "u1"), ("corners", "<i4", 3)])
    rows["corners"] = faces
    return header.encode() + vertices.astype("<f4").tobytes() + rows.tobytes()


def stl(vertices: Floats, faces: Indices) -> bytes:
    rows = np.zeros(len(faces), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
    rows["corners"] = vertices[faces, :3]
    return bytes(80) + struct.pack("<I", len(faces)) + rows.tobytes()


if __name__ == "__main__":
    teapot = mesh(int(sys.argv[2]))
    for write in (glb, ply, stl):
        Path(sys.argv[1]).with_suffix(f".{write.__name__}").write_bytes(write(*teapot))
