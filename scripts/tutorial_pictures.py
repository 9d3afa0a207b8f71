"""Make the pictures and messages of docs/tutorial by patching the real program as its pages say.

Usage, on an X server: python3 tutorial_pictures.py TEALIGHT TARGET_DIR [PICTURE_NAME...]

A page changes a file with `<!-- patch FILE -->` above a diff block, and presses keys with `<!-- keys KEY... -->`.
Both hold until the next picture, or the next text block under `<!-- validation -->`, which this script fills.
In the gallery of mistakes each picture has the program as it is on the left, but for patches that stand
above `<!-- on the left too -->`.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
import time
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
PAGES = ROOT / "docs/tutorial"
STEP = re.compile(
    r"<!-- patch (?P<file>\S+) -->\n```diff\n(?P<diff>.*?)\n```"
    r"|(?P<left><!-- on the left too -->)"
    r"|<!-- keys (?P<keys>.*?) -->"
    r"|!\[[^\]]*\]\((?P<picture>images/\S+)\)"
    r"|<!-- validation -->\n```text\n(?P<message>.*?)```",
    re.DOTALL,
)
Patch = tuple[str, str]


def patched(source: str, diff: str) -> str:
    """Apply a diff whose old lines stand once in the source, whatever their indentation."""
    old, new = ([line[1:].strip() for line in diff.splitlines() if line[0] != other] for other in "+-")
    lines = [line.strip() for line in source.splitlines()]
    (start,) = [index for index in range(len(lines)) if lines[index : index + len(old)] == old]
    return "\n".join([*lines[:start], *new, *lines[start + len(old) :], ""])


def build(crate: Path, target: str, patches: list[Patch]) -> Path:
    """Build the tutorial with these patches and no others."""
    for folder in ("src", "shaders"):
        shutil.copytree(
            ROOT / "examples/tutorial" / folder, crate / folder, dirs_exist_ok=True, copy_function=shutil.copy
        )
    for file, diff in patches:
        (crate / file).write_text(patched((crate / file).read_text(), diff))
    subprocess.run(["cargo", "build", "--quiet", "--target-dir", target], cwd=crate, check=True)
    return Path(target) / "debug/teapots"


def run(program: Path, keys: list[str]) -> tuple[Image.Image, str]:
    """Return the window's picture after these keys, and all that the program printed."""

    def xdotool(*arguments: str) -> str:
        return subprocess.run(["xdotool", *arguments], check=True, capture_output=True, text=True, timeout=60).stdout

    environment = {**os.environ, "WAYLAND_DISPLAY": "", "WINIT_X11_SCALE_FACTOR": "1"}
    with tempfile.TemporaryFile("w+") as log, tempfile.NamedTemporaryFile(suffix=".png") as shot:
        process = subprocess.Popen([program], stdout=log, stderr=log, env=environment)
        try:
            window = xdotool("search", "--sync", "--onlyvisible", "--name", "^tealight").strip()
            xdotool("windowfocus", "--sync", window, "sleep", "0.5", *(["key", *keys] if keys else []))
            # Long enough for a software driver to draw a few frames.
            time.sleep(2)
            subprocess.run(["import", "-silent", "-window", window, f"PNG24:{shot.name}"], check=True)
        finally:
            process.kill()
            process.wait()
        log.seek(0)
        return Image.open(shot.name).convert("RGB").reduce(2), log.read()


def first_message(log: str) -> str:
    """Return the start of validation's first error, without the handles that change from run to run."""
    found = re.search(r"Validation Error: \[ (\S+) \].*?(vk\w+\(\): .*)", log, re.DOTALL)
    if found is None:
        sys.exit(f"validation found nothing. Is its layer installed?\n{log}")
    text = re.sub(r" ?0x[0-9a-f]+(\[\])?", "", found[2].splitlines()[0])
    return "\n".join([f"Validation Error: [ {found[1]} ]", *textwrap.wrap(text, 110), ""])


def make_page(page: Path, crate: Path, target: str, only: list[str]) -> None:
    patches: list[Patch] = []
    on_the_left: list[Patch] = []
    keys: list[str] = []

    def step(match: re.Match[str]) -> str:
        text = match[0]
        if match["file"]:
            patches.append((match["file"], match["diff"]))
            return text
        if match["left"]:
            on_the_left.extend(patches)
            return text
        if match["keys"]:
            keys.extend(match["keys"].split())
            return text
        if not only or Path(match["picture"] or "validation").stem in only:
            picture, log = run(build(crate, target, patches), keys)
            if match["picture"] is None:
                text = f"<!-- validation -->\n```text\n{first_message(log)}```"
            elif page.stem == "mistakes":
                pair = Image.new("RGB", (2 * picture.width + 4, picture.height), "white")
                pair.paste(run(build(crate, target, on_the_left), keys)[0])
                pair.paste(picture, (picture.width + 4, 0))
                pair.save(PAGES / match["picture"], optimize=True)
            else:
                picture.save(PAGES / match["picture"], optimize=True)
        patches.clear()
        on_the_left.clear()
        keys.clear()
        return text

    page.write_text(STEP.sub(step, page.read_text()))


def main() -> None:
    _, tealight, target, *only = sys.argv
    (PAGES / "images").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([tealight, "new", folder], check=True)
        shutil.copy(ROOT / "Cargo.lock", folder)
        for page in sorted(PAGES.glob("*.md")):
            make_page(page, Path(folder), os.path.abspath(target), only)


if __name__ == "__main__":
    main()
