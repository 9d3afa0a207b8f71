"""Draw a scene file with plain OpenGL: the reference picture and the speed baseline.

  opengl.py SCENE.toml -o OUT.png [--size 1280x720] [--time 0] [--frames N]

One instanced draw for each object, up to 1,024 uniform lights in a loop for each fragment, and four samples
a pixel. With --frames it prints the median frame time as JSON. It draws `cube`, `plane` and OBJ files of
v/vt/vn triangles. It has no shadows, markers or transparency.
"""

import argparse
import json
import statistics
import time
import tomllib
from pathlib import Path
from typing import Any

import moderngl
import numpy as np
from opengl_scene import (
    Table,
    camera_matrices,
    grid_offsets,
    light_rows,
    load_mesh,
    resolve_material,
    triple,
    world_matrix,
)
from PIL import Image

HERE = Path(__file__).parent
MOST_LIGHTS = 1024
SAMPLES = 4


class Peer:
    def __init__(self, path: Path, size: tuple[int, int], seconds: float) -> None:
        scene = tomllib.loads(path.read_text())
        render = scene.get("render", {})
        self.is_linear = render.get("color_space", "linear") == "linear"
        eye, view, projection = camera_matrices(scene["camera"], size[0] / size[1])
        lights = [row for light in scene.get("lights", []) for row in light_rows(light, eye, view, seconds)]
        if len(lights) > MOST_LIGHTS:
            raise SystemExit(f"the OpenGL peer draws at most {MOST_LIGHTS} lights")

        backend: Table = {"backend": "egl"}
        self.gl: Any = moderngl.create_context(standalone=True, require=430, **backend)
        self.program = self.compile(scene, len(lights))
        padded = np.array(lights + [[0.0] * 24] * (MOST_LIGHTS - len(lights)), "f4")
        for binding, block in enumerate(padded.reshape(2, -1)):
            self.gl.buffer(block).bind_to_uniform_block(binding)
        samples, depth = self.gl.renderbuffer(size, samples=SAMPLES), self.gl.depth_renderbuffer(size, samples=SAMPLES)
        self.target: Any = self.gl.framebuffer(samples, depth)
        self.resolved: Any = self.gl.framebuffer(self.gl.renderbuffer(size))
        self.upload(
            {"view_projection": projection @ view, "eye": eye, "scene_ambient": triple(render.get("ambient", 0))}
        )

        self.meshes: dict[str, list[Any]] = {}
        self.draws = [self.prepare(item, scene, path.parent, seconds) for item in scene["objects"] if "mesh" in item]
        color = np.clip(triple(render.get("background", 0)), 0, 1)
        encoded = np.where(color < 0.0031308, 12.92 * color, 1.055 * color ** (1 / 2.4) - 0.055)
        self.background = encoded if self.is_linear else color

    def compile(self, scene: Table, light_count: int) -> Any:
        render = scene.get("render", {})
        constants = {
            "LIGHTS": light_count,
            "LINEAR": self.is_linear,
            "BLINN": render.get("specular") == "blinn-phong",
            "BACKLIT": render.get("backlit_specular", False),
            "TEXTURED": any("texture" in material for material in scene.get("materials", {}).values()),
        }
        defines = "".join(f"#define {name} {json.dumps(value)}\n" for name, value in constants.items())
        fragment = (HERE / "opengl.frag").read_text().replace("\n", "\n" + defines, 1)
        return self.gl.program((HERE / "opengl.vert").read_text(), fragment)

    def upload(self, uniforms: Table) -> None:
        for name, value in uniforms.items():
            if self.program.get(name, None) is not None:
                self.program[name].write(np.array(value, "f4").T.tobytes())

    def prepare(self, item: Table, scene: Table, folder: Path, seconds: float) -> tuple[Any, int, Any, Table, bool]:
        """Return one object's vertex array, instance count, texture and uniforms, and whether it is two-sided."""
        if item["mesh"] not in self.meshes:
            self.meshes[item["mesh"]] = [self.gl.buffer(part) for part in load_mesh(item["mesh"], folder)]
        vertices, indices = self.meshes[item["mesh"]]
        material = resolve_material(item.get("material"), scene)
        model, parent = world_matrix(item, {other.get("name"): other for other in scene["objects"]}, seconds)
        offsets = np.ascontiguousarray(grid_offsets(item) @ parent[:3, :3].T, "f4")
        layout = [
            (vertices, "3f 3f 2f", "in_position", "in_normal", "in_uv"),
            (self.gl.buffer(offsets), "3f/i", "in_offset"),
        ]
        image = Image.open(folder / material["texture"]) if "texture" in material else Image.new("RGB", (1, 1), "white")
        texels = image.convert("RGBA").transpose(Image.Transpose.FLIP_TOP_BOTTOM).tobytes()
        srgb8_alpha8, rgba8 = 0x8C43, 0x8058
        texture = self.gl.texture(image.size, 4, texels, internal_format=srgb8_alpha8 if self.is_linear else rgba8)
        texture.build_mipmaps()
        uniforms = {key: triple(material[key]) for key in ("color", "ambient", "diffuse", "specular", "emissive")} | {
            "model": model,
            "normal_matrix": np.linalg.inv(model[:3, :3]).T,
            "shininess": material["shininess"],
            "uv_scale": material.get("uv_scale", [1, 1]),
            "tint_specular": material.get("tint_specular", False),
        }
        array = self.gl.vertex_array(self.program, layout, indices, skip_errors=True)
        return (
            array,
            len(offsets),
            texture,
            uniforms,
            material.get("double_sided", item["mesh"] not in ("cube", "plane")),
        )

    def draw(self) -> float:
        """Draw a frame, wait for it, and return the milliseconds that took."""
        start = time.perf_counter()
        self.target.use()
        self.target.clear(*self.background, 1)
        for array, count, texture, uniforms, is_two_sided in self.draws:
            self.gl.enable_only(self.gl.DEPTH_TEST | (0 if is_two_sided else self.gl.CULL_FACE))
            self.gl.front_face = "ccw" if np.linalg.det(uniforms["model"]) > 0 else "cw"
            texture.use()
            self.upload(uniforms)
            array.render(instances=count)
        self.gl.copy_framebuffer(self.resolved, self.target)
        self.gl.finish()
        return 1000 * (time.perf_counter() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("scene", type=Path)
    parser.add_argument("-o", "--output")
    parser.add_argument("--size", default="1280x720")
    parser.add_argument("--time", type=float, default=0)
    parser.add_argument("--frames", type=int, default=0)
    arguments = parser.parse_args()
    width, height = map(int, arguments.size.split("x"))
    peer = Peer(arguments.scene, (width, height), arguments.time)
    peer.draw()
    if arguments.output:
        picture = Image.frombytes("RGB", (width, height), peer.resolved.read())
        picture.transpose(Image.Transpose.FLIP_TOP_BOTTOM).save(arguments.output)
    if arguments.frames:
        median = statistics.median(peer.draw() for _ in range(arguments.frames))
        print(json.dumps({"frame_ms": {"median": round(median, 2)}}))


if __name__ == "__main__":
    main()
