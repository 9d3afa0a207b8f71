"""Save one shadow map from a RenderDoc capture as a grey picture, with the nearest point white.

Usage: python3 shadow_map.py CAPTURE.rdc LAYER OUT.pgm
"""

import sys
from array import array
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import renderdoc as rd  # type: ignore[import-not-found]

# The `array` type code for each size of depth: 16-bit integers, or 32-bit floats.
TYPE_CODES = {2: "H", 4: "f"}


def read_layer(controller: Any, layer: int) -> tuple[int, Sequence[float]]:
    """Return the width and the depths of a layer, as they are at the end of the frame."""
    controller.SetFrameEvent(controller.GetRootActions()[-1].eventId, True)
    maps = next(resource.resourceId for resource in controller.GetResources() if resource.name == "shadow maps")
    texture = next(texture for texture in controller.GetTextures() if texture.resourceId == maps)
    # SaveTexture would convert the format, which crashes RenderDoc 1.24 on lavapipe.
    texels = controller.GetTextureData(maps, rd.Subresource(0, layer, 0))
    return texture.width, array(TYPE_CODES[texture.format.compByteWidth], texels)


def grey_picture(side: int, depths: Sequence[float]) -> bytes:
    """Stretch the depths over all the greys, as a PGM file."""
    farthest, nearest = min(depths), max(depths)
    if farthest == nearest:
        sys.exit("that shadow map is empty")
    greys = bytes(round(255 * (depth - farthest) / (nearest - farthest)) for depth in depths)
    return f"P5 {side} {side} 255\n".encode() + greys


def main() -> None:
    """Open the capture named on the command line."""
    _, path, layer, output = sys.argv
    environment = rd.GlobalEnvironment()
    # RenderDoc would list the GPUs on a second thread, whose setenv can crash this one's getenv.
    environment.enumerateGPUs = False
    rd.InitialiseReplay(environment, [])
    capture = rd.OpenCaptureFile()
    opened = capture.OpenFile(path, "", None)
    if not opened.OK():
        sys.exit(opened.Message())
    replaying, controller = capture.OpenCapture(rd.ReplayOptions(), None)
    if not replaying.OK():
        sys.exit(replaying.Message())
    side, depths = read_layer(controller, int(layer))
    controller.Shutdown()
    capture.Shutdown()
    rd.ShutdownReplay()
    Path(output).write_bytes(grey_picture(side, depths))


if __name__ == "__main__":
    main()
