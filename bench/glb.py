"""Writing a binary glTF file."""

import json
import struct
from collections import defaultdict
from typing import Any

from numpy.typing import NDArray

FLOAT, UNSIGNED_INT = 5126, 5125


class GlbWriter:
    """Each method that adds something returns its index in the file."""

    def __init__(self) -> None:
        self.lists: dict[str, list[Any]] = defaultdict(list)
        self.buffer = bytearray()

    def add(self, kind: str, item: dict[str, Any]) -> int:
        self.lists[kind].append(item)
        return len(self.lists[kind]) - 1

    def add_view(self, data: bytes, **more: int) -> int:
        view = {"buffer": 0, "byteOffset": len(self.buffer), "byteLength": len(data)} | more
        self.buffer += data + bytes(-len(data) % 4)
        return self.add("bufferViews", view)

    def add_texture(self, png: bytes) -> int:
        image = self.add("images", {"bufferView": self.add_view(png), "mimeType": "image/png"})
        trilinear = self.add("samplers", {"magFilter": 9729, "minFilter": 9987})
        return self.add("textures", {"source": image, "sampler": trilinear})

    def add_mesh(self, vertices: NDArray[Any], triangles: NDArray[Any], material: int | None = None) -> int:
        """Each row of `vertices` is a position, a normal and texture coordinates."""
        floats = vertices.astype("<f4")
        view = self.add_view(floats.tobytes(), byteStride=32)
        column = {"bufferView": view, "componentType": FLOAT, "count": len(floats), "type": "VEC3"}
        bounds = {"min": floats[:, :3].min(0).tolist(), "max": floats[:, :3].max(0).tolist()}
        attributes = {
            "POSITION": self.add("accessors", column | bounds),
            "NORMAL": self.add("accessors", column | {"byteOffset": 12}),
            "TEXCOORD_0": self.add("accessors", column | {"byteOffset": 24, "type": "VEC2"}),
        }
        view = self.add_view(triangles.astype("<u4").tobytes())
        indices = {"bufferView": view, "componentType": UNSIGNED_INT, "count": triangles.size, "type": "SCALAR"}
        primitive = {"attributes": attributes, "indices": self.add("accessors", indices)}
        if material is not None:
            primitive["material"] = material
        return self.add("meshes", {"primitives": [primitive]})

    def to_bytes(self) -> bytes:
        root = {
            "asset": {"version": "2.0"},
            "scene": 0,
            "scenes": [{"nodes": list(range(len(self.lists["nodes"])))}],
            "buffers": [{"byteLength": len(self.buffer)}],
            **self.lists,
        }
        text = json.dumps(root).encode()
        chunks = ((b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", bytes(self.buffer)))
        body = b"".join(struct.pack("<I", len(data)) + kind + data for kind, data in chunks)
        return b"glTF" + struct.pack("<II", 2, 12 + len(body)) + body
