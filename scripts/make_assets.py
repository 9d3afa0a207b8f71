#!/usr/bin/env python3
"""Regenerate the built-in textures and models under assets/, and the tutorial's. Needs Pillow and NumPy."""

import cmath
import math
import random
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

ROOT = Path(__file__).resolve().parent.parent
ASSETS = ROOT / "assets"
TUTORIAL = ROOT / "examples/tutorial/assets"
# Textures are drawn at this size and then shrunk, which smooths their edges.
SIDE = 1024

Color = tuple[int, int, int]
Point = tuple[float, float, float]
Surface = Callable[[float, float], Point]


def plank(length: int, width: int, tone: Color, seed: int) -> Image.Image:
    """A board with wavy grain along it and a dark edge."""
    chance = random.Random(seed)
    shade = chance.uniform(0.92, 1.08)
    board = Image.new("RGB", (length, width), shaded(tone, shade))
    draw = ImageDraw.Draw(board)
    phase = chance.uniform(0, math.tau)
    for _ in range(width // 3):
        y, sway = chance.uniform(0, width), chance.uniform(2, 6)
        line = [(x, y + sway * math.sin(x / 110 + phase + y / 40)) for x in range(0, length + 16, 16)]
        draw.line(line, shaded(tone, shade * chance.uniform(0.82, 1.1)), chance.randint(2, 5))
    draw.rectangle((0, 0, length - 1, width - 1), outline=shaded(tone, 0.4), width=6)
    return board


def shaded(color: Color, factor: float) -> Color:
    red, green, blue = (min(255, round(channel * factor)) for channel in color)
    return red, green, blue


def crate() -> Image.Image:
    """Upright planks, a diagonal brace and a nailed frame."""
    inner, frame, width = (196, 150, 98), (226, 184, 128), SIDE // 8
    image = Image.new("RGB", (SIDE, SIDE))
    for index in range(8):
        image.paste(plank(SIDE, width, inner, index).rotate(90, expand=True), (index * width, 0))
    brace = plank(SIDE * 3 // 2, width, frame, 8).convert("RGBA").rotate(45, expand=True)
    image.paste(brace, ((SIDE - brace.width) // 2, (SIDE - brace.height) // 2), brace)
    for edge in (0, SIDE - width):
        image.paste(plank(SIDE, width, frame, 9 + edge).rotate(90, expand=True), (edge, 0))
    for edge in (0, SIDE - width):
        image.paste(plank(SIDE, width, frame, 10 + edge), (0, edge))
    draw = ImageDraw.Draw(image)
    for x in (width // 2, SIDE // 2, SIDE - width // 2):
        for y in (width // 2, SIDE - width // 2):
            draw.circle((x, y), 13, (70, 62, 58))
    return image


def smiley() -> Image.Image:
    """A face with a clear top and bottom, on a tile with a visible edge."""
    image = Image.new("RGB", (SIDE, SIDE), (245, 245, 245))
    draw, ink = ImageDraw.Draw(image), (40, 30, 20)
    draw.rectangle((0, 0, SIDE - 1, SIDE - 1), outline=(170, 170, 170), width=14)
    draw.circle((512, 512), 430, (255, 214, 50), ink, 30)
    for x in (370, 654):
        draw.ellipse((x - 48, 300, x + 48, 470), ink)
    draw.arc((250, 280, 774, 790), 20, 160, ink, 44)
    return image


def porcelain() -> Image.Image:
    """Blue bands and flowers on white. It wraps around the vase four times."""
    white, blue = (244, 242, 234), (28, 62, 150)
    image = Image.new("RGB", (SIDE, SIDE), white)
    draw = ImageDraw.Draw(image)
    for top, bottom in ((0, 50), (70, 82), (330, 342), (356, 400), (790, 834), (848, 860), (960, SIDE)):
        draw.rectangle((0, top, SIDE, bottom), blue)
    for x in range(0, SIDE, 256):
        draw.polygon([(x + 128, 120), (x + 226, 310), (x + 30, 310)], blue)
        draw.ellipse((x + 78, 890, x + 178, 930), blue)
    # The image is stretched upright on the vase, so round shapes are drawn wide.
    for petal in range(8):
        across, up = 512 + 235 * math.cos(petal * math.tau / 8), 595 + 112 * math.sin(petal * math.tau / 8)
        draw.ellipse((across - 84, up - 40, across + 84, up + 40), blue)
    draw.ellipse((412, 547, 612, 643), (200, 60, 40))
    for x in (0, SIDE):
        draw.polygon([(x, 490), (x + 110, 595), (x, 700), (x - 110, 595)], blue)
    return image


def planks() -> Image.Image:
    """Four boards of walnut. Their growth rings are cut at a slant, which draws long arches."""
    chance = np.random.default_rng(7)

    def smooth_noise(rows: int, columns: int) -> np.ndarray:
        coarse = Image.fromarray(chance.standard_normal((rows, columns)).astype(np.float32))
        return np.asarray(coarse.resize((SIDE, SIDE // 4), Image.Resampling.BICUBIC))

    boards = []
    for _ in range(4):
        across, along = np.meshgrid(np.linspace(-1, 1, SIDE // 4), np.linspace(-1, 1, SIDE), indexing="ij")
        depth = 0.5 + 0.3 * along * chance.choice([-1, 1])
        from_pith = np.hypot(across - chance.uniform(-0.6, 0.6), depth) + 0.035 * smooth_noise(6, 7)
        rings = (9 * from_pith % 1) ** 2
        shade = chance.uniform(0.88, 1.08) * (
            1 - 0.2 * rings + 0.05 * smooth_noise(128, 24) + 0.05 * smooth_noise(5, 3)
        )
        shade[np.abs(across) > 0.985] = 0.35
        boards.append(shade[..., np.newaxis] * np.array([164, 114, 76]))
    return Image.fromarray(np.vstack(boards).clip(0, 255).astype(np.uint8))


def studs() -> Image.Image:
    """A normal map of three by three round studs. Its green points up the image, which is where v grows."""
    radius, steepest = 0.75, 0.8
    within_cell = (np.arange(384) + 0.5) % 128 / 64 - 1
    right, down = np.meshgrid(within_cell, within_cell)
    # Each stud is the cap of a sphere. Its rim fades out over two texels, which smooths the edge.
    coverage = ((radius - np.hypot(right, down)) * 32).clip(0, 1)
    x, y = (coverage * steepest * offset / radius for offset in (right, -down))
    normals = np.dstack([x, y, np.sqrt(1 - x**2 - y**2)])
    return Image.fromarray((127.5 * normals + 127.5).round().astype(np.uint8))


def window() -> Image.Image:
    """A cookie: an arched window of coloured panes. No two are alike, so it shows which way round it is."""
    panes = Image.new("RGB", (SIDE, SIDE))
    colors = [(255, 70, 50), (255, 210, 60), (255, 250, 235), (90, 230, 110), (70, 130, 255), (255, 140, 40)]
    for index, color in enumerate(colors):
        x, y = 252 + 276 * (index % 2), 110 + 268 * (index // 2)
        ImageDraw.Draw(panes).rectangle((x, y, x + 244, y + 236), color)
    arch = Image.new("L", (SIDE, SIDE))
    ImageDraw.Draw(arch).rounded_rectangle((252, 110, 772, 882), 259, 255, corners=(True, True, False, False))
    return Image.composite(panes, Image.new("RGB", (SIDE, SIDE)), arch)


def dots() -> Image.Image:
    """A cookie that splits a beam into rays: one hole in the middle, and a ring of seven around it."""
    image = Image.new("RGB", (SIDE, SIDE))
    for center in [0j, *(cmath.rect(345, math.tau * hole / 7) for hole in range(7))]:
        x, y = SIDE / 2 + center.real, SIDE / 2 + center.imag
        ImageDraw.Draw(image).ellipse((x - 95, y - 95, x + 95, y + 95), (255, 255, 255))
    return image


def tiles() -> Image.Image:
    """Four by four tiles, cream and terracotta, with dark joints."""
    image = Image.new("RGB", (256, 256), (70, 50, 40))
    draw = ImageDraw.Draw(image)
    for index in range(16):
        x, y = 64 * (index % 4), 64 * (index // 4)
        draw.rectangle((x + 2, y + 2, x + 61, y + 61), (235, 220, 190) if (x + y) % 128 else (200, 95, 55))
    return image


def vase(u: float, v: float) -> Point:
    """A curve turned about the Y axis. It stands on y = 0 and is 2 tall."""
    belly = 0.44 * math.exp(-(((v - 0.42) / 0.27) ** 2))
    radius = 0.17 + belly + 0.2 * v**9 + 0.12 * (1 - v) ** 12
    return radius * math.sin(u * math.tau), 2 * v, radius * math.cos(u * math.tau)


def cup(u: float, v: float) -> Point:
    """A round-bottomed cup of radius 1 and height 1.5. Its curve goes up the outside, over the lip and down the inside."""
    # These are -1 on the outside and 1 on the inside. The first stops just short of the axis.
    along = 0.998 * (2 * v - 1)
    inside = math.tanh(12 * along)
    angle = abs(along) ** 1.5 * math.pi / 2
    radius = math.cos(angle) ** 0.7 * (0.965 - 0.035 * inside)
    height = 1.5 - (1.45 - 0.05 * inside) * math.sin(angle)
    return radius * math.sin(u * math.tau), height, radius * math.cos(u * math.tau)


def flame(u: float, v: float) -> Point:
    """A drop that stands on y = 0 and is 1 tall. Its tip leans a little."""
    angle = (0.002 + 0.996 * v) * math.pi
    height = (1 - math.cos(angle)) / 2
    radius = 0.27 * math.sin(angle) * (1 - height) ** 0.6
    return radius * math.sin(u * math.tau) + 0.07 * height**3, height, radius * math.cos(u * math.tau)


def knot(u: float, v: float) -> Point:
    """A tube around a trefoil knot that faces +Z."""

    def centre(t: float) -> Point:
        return (math.sin(t) + 2 * math.sin(2 * t), math.cos(t) - 2 * math.cos(2 * t), -math.sin(3 * t))

    t = v * math.tau
    along = minus(centre(t + 1e-4), centre(t - 1e-4))
    side = unit(cross(along, (0, 0, 1)))
    up = unit(cross(along, side))
    a, b = 0.5 * math.cos(u * math.tau), 0.5 * math.sin(u * math.tau)
    x, y, z = (0.28 * (c + a * s + b * w) for c, s, w in zip(centre(t), side, up, strict=True))
    return x, y, z


def minus(a: Point, b: Point) -> Point:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def cross(a: Point, b: Point) -> Point:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def unit(a: Point) -> Point:
    length = math.hypot(*a)
    return a[0] / length, a[1] / length, a[2] / length


def obj(surface: Surface, columns: int, rows: int) -> list[str]:
    """The OBJ lines of a grid of quads over u and v from 0 to 1."""
    lines, step = [], 1e-4
    for row in range(rows + 1):
        for column in range(columns + 1):
            u, v = column / columns, row / rows
            across = minus(surface(u + step, v), surface(u - step, v))
            along = minus(surface(u, v + step), surface(u, v - step))
            lines += [numbers("v", *surface(u, v)), numbers("vt", u, v)]
            lines.append(numbers("vn", *unit(cross(across, along))))
    for row in range(rows):
        for column in range(columns):
            first = row * (columns + 1) + column + 1
            corners = (first, first + 1, first + columns + 2, first + columns + 1)
            lines.append("f " + " ".join(f"{index}/{index}/{index}" for index in corners))
    return lines


def numbers(keyword: str, *values: float) -> str:
    # Adding zero turns -0 into 0, so the two sides of a seam are spelled alike.
    return " ".join([keyword, *(f"{round(value, 4) + 0.0:g}" for value in values)])


def write_model(name: str, lines: list[str]) -> None:
    text = "\n".join(["# Written by scripts/make_assets.py.", *lines, ""])
    (ASSETS / "models" / name).write_text(text, newline="\n")


def write_texture(name: str, image: Image.Image, side: int) -> None:
    image.resize((side, side), Image.Resampling.LANCZOS).quantize(128).save(ASSETS / name, optimize=True)


def main() -> None:
    write_texture("textures/crate.png", crate(), 512)
    write_texture("textures/smiley.png", smiley(), 256)
    write_texture("textures/planks.png", planks(), 1024)
    write_texture("textures/window.png", window(), 256)
    write_texture("textures/dots.png", dots(), 256)
    studs().save(ASSETS / "textures/studs.png", optimize=True)
    write_texture("models/porcelain.png", porcelain(), 512)
    glaze = ["Ka 0.2 0.2 0.2", "Kd 0.9 0.9 0.9", "Ks 0.6 0.6 0.6", "Ns 90", "illum 2"]
    write_model("vase.mtl", ["newmtl porcelain", *glaze, "map_Kd -s 4 1 1 porcelain.png"])
    write_model("vase.obj", ["mtllib vase.mtl", "usemtl porcelain", *obj(vase, 32, 28)])
    write_model("knot.obj", obj(knot, 12, 96))
    write_model("cup.obj", obj(cup, 32, 32))
    write_model("flame.obj", obj(flame, 10, 10))
    tiles().save(TUTORIAL / "tiles.png", optimize=True)
    subprocess.run([sys.executable, ROOT / "bench/teapot_obj.py", TUTORIAL / "teapot.obj", "10", "3.5"], check=True)


if __name__ == "__main__":
    main()
