# SPDX-License-Identifier: MIT
"""Turns a Pillow image into masks, without importing Pillow. The rules are those of ledpanelctl."""

from __future__ import annotations

import errno
from typing import Any, Protocol

from ._errors import DoesNotFit, LimitExceeded, NotFound, NotSupported
from ._info import Info, Region

_FRAMES_MAX = 256
_HALF = 128


class Image(Protocol):
    """The part of a Pillow image that is used."""

    @property
    def size(self) -> tuple[int, int]: ...

    @property
    def mode(self) -> str: ...

    @property
    def info(self) -> dict[Any, Any]: ...

    def convert(self, mode: str) -> Any: ...

    def seek(self, frame: int) -> None: ...

    def tell(self) -> int: ...


def find_area(info: Info, region: str | None) -> Region:
    """The named region of a matrix, or else all of it."""
    if info.kind != "matrix":
        raise NotSupported(f"only a matrix can show a picture, and panel {info.name!r} has digits",
                           errno.EOPNOTSUPP)
    if region and region.lower() not in info.regions:
        raise NotFound(f"panel {info.name!r} has no region {region!r}; it has "
                       f"{', '.join(info.regions) or 'none in its configuration'}", errno.ENOENT)
    return info.regions[region.lower()] if region else Region(0, 0, info.digits, info.rows)


def columns_of(image: Image, area: Region, invert: bool = False) -> list[int]:
    """The masks of the image's current frame, centred vertically."""
    width, height = image.size
    if width > area.digits or height > area.rows:
        raise DoesNotFit(f"the picture has {width}x{height} pixels, but there is only room for "
                         f"{area.digits}x{area.rows}; scale it down or crop it", errno.EMSGSIZE)
    columns, top = [0] * width, (area.rows - height) // 2
    if image.mode.startswith("I"):
        # Pillow would clip 16-bit grey instead of scaling it.
        image = image.convert("I").point(lambda grey: grey * (1 / 256))
    channels = iter(image.convert("RGBA").tobytes())
    for index, (*colour, alpha) in enumerate(zip(channels, channels, channels, channels)):
        if alpha >= _HALF and (min(colour) < _HALF if invert else max(colour) >= _HALF):
            columns[index % width] |= 1 << top + index // width
    return columns


def frames_of(image: Image, area: Region, invert: bool) -> list[tuple[list[int], float]]:
    """The masks of each frame, with its time in seconds. The image stays at its current frame."""
    if not hasattr(image, "convert"):
        raise TypeError(f"a Pillow image is needed here, not {type(image).__name__}; "
                        "open a file with PIL.Image.open()")
    frames: list[tuple[list[int], float]] = []
    current = image.tell()
    try:
        while True:
            image.seek(len(frames))
            if len(frames) == _FRAMES_MAX:
                raise LimitExceeded(f"the picture has more than {_FRAMES_MAX} frames", errno.E2BIG)
            columns = columns_of(image, area, invert)
            # Browsers play a frame with a delay of 10 ms or less for 100 ms.
            milliseconds = image.info.get("duration", 0)
            frames.append((columns, milliseconds / 1000 if milliseconds > 10 else 0.1))
    except EOFError:
        return frames
    finally:
        image.seek(current)
