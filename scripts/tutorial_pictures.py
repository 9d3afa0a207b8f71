"""Make the pictures and messages of docs/tutorial again, by building and running each program that its pages describe.

Usage, on an X server of 1280 x 720: tutorial_pictures.py NEW_TUTORIAL TARGET_DIR [PAGE_NAME...]

NEW_TUTORIAL is scripts/new_tutorial.rs, compiled. Each section after a chapter's "Run it" changes that chapter's
program, and each section of mistakes.md changes the finished one. A picture shows the window after the keys that a
line beginning with "Press" names. A block of text under "message begins:" gets validation's first error.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
import time
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageGrab

ROOT = Path(__file__).resolve().parent.parent
PAGES = ROOT / "docs/tutorial"
END_OF_STEP = "## Run it\n"
FINISHED_CHAPTER = 12
RESULT = re.compile(
    r"^(?P<keys>Press <kbd>[^\n]*)"
    r"|!\[[^\]]*\]\((?P<picture>images/\S+\.png)\)"
    r"|message begins:\n\n```text\n.*?```",
    re.DOTALL | re.MULTILINE,
)
KEY_NAMES = {"←": "Left", "→": "Right", "↑": "Up", "↓": "Down"}


@dataclass
class Builder:
    new_tutorial: str
    target: Path

    def build(self, chapter: int, experiment: str) -> Path:
        """Build a chapter's program, with the instructions of an experiment as the end of that chapter."""
        with tempfile.TemporaryDirectory() as folder:
            checkout, crate = Path(folder), self.target / "crate"
            for part in ("docs/tutorial", "examples/tutorial"):
                shutil.copytree(ROOT / part, checkout / part)
            (page,) = (checkout / "docs/tutorial").glob(f"{chapter:02}-*.md")
            step = page.read_text().split(END_OF_STEP)[0]
            page.write_text(step + experiment + END_OF_STEP)
            shutil.rmtree(crate, ignore_errors=True)
            command = [self.new_tutorial, str(checkout), str(crate), "--chapter", str(chapter)]
            subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
        shutil.copy(ROOT / "Cargo.lock", crate)
        environment = {**os.environ, "CARGO_TARGET_DIR": str(self.target), "CARGO_PROFILE_DEV_DEBUG": "false"}
        subprocess.run(["cargo", "build", "--quiet"], cwd=crate, env=environment, check=True)
        return self.target / "debug/teapots"


def keys_in(sentence: str) -> list[str]:
    keys = []
    for key, times in re.findall(r"<kbd>(.)</kbd>(?: (\d+) times)?", sentence):
        keys += [KEY_NAMES.get(key, key.lower())] * int(times or 1)
    return keys


def xdotool(*arguments: str) -> str:
    return subprocess.run(["xdotool", *arguments], check=True, capture_output=True, text=True, timeout=60).stdout


def run(program: Path, keys: list[str], has_window: bool = True) -> tuple[Image.Image, str]:
    """Return the screen after these keys, and all that the program printed."""
    environment = {**os.environ, "WAYLAND_DISPLAY": "", "WINIT_X11_SCALE_FACTOR": "1"}
    # `cargo run` would set this, from the crate's .cargo/config.toml.
    environment["VK_KHRONOS_VALIDATION_SYNCVAL_SHADER_ACCESSES_HEURISTIC"] = "true"
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen([program], stdout=log, stderr=log, env=environment)
        try:
            if has_window:
                window = xdotool("search", "--sync", "--onlyvisible", "--name", "^tealight").strip()
                xdotool("windowfocus", "--sync", window, "sleep", "0.5", *(["key", *keys] if keys else []))
            # Long enough for a software driver to draw a few frames.
            time.sleep(2)
            screen = ImageGrab.grab()
        finally:
            process.kill()
            process.wait()
        log.seek(0)
        return screen.convert("RGB").reduce(2), log.read()


def first_message(log: str) -> str:
    """Return the start of validation's first error, without the handles that change from run to run."""
    found = re.search(r"Validation Error: \[ (\S+) \].*?(vk\w+\(\): .*)", log, re.DOTALL)
    if found is None:
        sys.exit(f"validation found nothing. Is a current layer installed?\n{log}")
    text = re.sub(r" ?0x[0-9a-f]+(\[\])?", "", found[2].splitlines()[0])
    return "\n".join([f"Validation Error: [ {found[1]} ]", *textwrap.wrap(text, 110), ""])


def side_by_side(left: Image.Image, right: Image.Image) -> Image.Image:
    pair = Image.new("RGB", (2 * left.width + 4, left.height), "white")
    pair.paste(left)
    pair.paste(right, (left.width + 4, 0))
    return pair


def remake_section(section: str, chapter: int, builder: Builder, shows_both: bool) -> str:
    keys: list[str] = []

    def remake(result: re.Match[str]) -> str:
        if result["keys"]:
            keys.extend(keys_in(result["keys"]))
            return result[0]
        picture, log = run(builder.build(chapter, section), keys, has_window=chapter > 1)
        if not result["picture"]:
            return f"message begins:\n\n```text\n{first_message(log)}```"
        if shows_both:
            # A change "for both pictures" comes before the mistake itself.
            shared = section.rsplit("**Change", 1)[0] if "for both pictures" in section else ""
            picture = side_by_side(run(builder.build(chapter, shared), keys)[0], picture)
        picture.save(PAGES / result["picture"], optimize=True)
        return result[0]

    return RESULT.sub(remake, section)


def remake_page(page: Path, builder: Builder) -> None:
    is_gallery = page.stem == "mistakes"
    chapter = FINISHED_CHAPTER if is_gallery else int(page.name[:2])
    step, heading, rest = ("", "", page.read_text()) if is_gallery else page.read_text().partition(END_OF_STEP)
    sections = re.split(r"^(?=##)", rest, flags=re.MULTILINE)
    page.write_text(step + heading + "".join(remake_section(text, chapter, builder, is_gallery) for text in sections))


def main() -> None:
    _, new_tutorial, target, *only = sys.argv
    builder = Builder(new_tutorial, Path(target).resolve())
    for page in [*sorted(PAGES.glob("[0-9]*.md")), PAGES / "mistakes.md"]:
        if not only or page.stem in only:
            remake_page(page, builder)


if __name__ == "__main__":
    main()
