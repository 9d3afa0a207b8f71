"""Write the teapot beside an OBJ file's path as GLB, PLY and STL: binary_models.py OUT.obj SEGMENTS"""

import json
import struct
import sys
from pathlib import Path

import numpy as np
from teapot_obj import Floats, Indices, mesh


def glb(vertices: Floats, faces: Indices) -> bytes:
    floats, indices = vertices.astype("<f4").tobytes(), faces.astype("<u4").tobytes()
    bounds = {"min": vertices[:, :3].min(0).tolist(), "max": vertices[:, :3].max(0).tolist()}
    accessor = {"bufferView": 0, "componentType": 5126, "count": len(vertices), "type": "VEC3"}
    root = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3}]}],
        "accessors": [
            accessor | bounds,
            accessor | {"byteOffset": 12},
            accessor | {"byteOffset": 24, "type": "VEC2"},
            {"bufferView": 1, "componentType": 5125, "count": faces.size, "type": "SCALAR"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": len(floats), "byteStride": 32},
            {"buffer": 0, "byteOffset": len(floats), "byteLength": len(indices)},
        ],
        "buffers": [{"byteLength": len(floats) + len(indices)}],
    }
    text = json.dumps(root).encode()
    chunks = ((b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", floats + indices))
    body = b"".join(struct.pack("<I", len(data)) + kind + data for kind, data in chunks)
    return b"glTF" + struct.pack("<II", 2, 12 + len(body)) + body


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
