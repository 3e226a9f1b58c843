# SPDX-License-Identifier: MIT
"""A snapshot of a panel, as plain Python values."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass, field, fields
from typing import Any, Callable

from . import _native


@dataclass(frozen=True)
class Layer:
    """`left` is the time until its removal, and `timer` is a timer's time, both in seconds."""

    name: str
    kind: str
    text: str
    owner: str
    priority: int
    bound: bool
    left: float | None
    timer: float | None
    paused: bool
    region: str | None = None


@dataclass(frozen=True)
class Region:
    """A named part of the display. Positions count from 0, and `digits` counts matrix columns."""

    left: int
    top: int
    digits: int
    rows: int


@dataclass(frozen=True)
class Wire:
    """Wire statistics. A field is None if it cannot be measured on this chip or bus."""

    hz: int | None = None
    rise_ns: int | None = None
    frames: int | None = None
    failed: int | None = None


@dataclass(frozen=True)
class Info:
    """The fields are those of `ledpanelctl --json status`. `layers` starts with the top one."""

    name: str
    chip: str
    kind: str
    state: str
    problem: str
    text: str
    page: str
    digits: int
    rows: int
    brightness: int
    max_brightness: int
    enabled: bool
    simulated: bool
    segments: list[int]
    wired: list[int]
    layers: list[Layer]
    indicators: dict[str, str]
    lit: list[str]
    pwms: dict[str, int]
    keys: list[str]
    pressed: list[str]
    encoders: list[str]
    switches: dict[str, bool]
    leds: list[str]
    pages: list[str]
    settings: dict[str, str]
    warnings: dict[str, str]
    shown_segments: list[int]
    shown_indicators: list[str]
    shown_leds: list[str]
    violations: dict[str, int]
    lines: dict[str, str] = field(default_factory=dict)
    wire: Wire = Wire()
    remedies: dict[str, str] = field(default_factory=dict)
    values: dict[str, str | None] = field(default_factory=dict)
    conditions: dict[str, bool] = field(default_factory=dict)
    hidden_pages: dict[str, str] = field(default_factory=dict)
    grabbed_by: str = ""
    choices: dict[str, list[str]] = field(default_factory=dict)
    regions: dict[str, Region] = field(default_factory=dict)
    fonts: list[str] = field(default_factory=list)
    brightness_limit: int = 0


def _pairs(items: _native.Items, convert: Callable[[_native.Item], Any]) -> dict[str, Any]:
    return {item.name.decode(): convert(item) for item in items.items[:items.count]}


def _groups(items: _native.Items) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for item in items.items[:items.count]:
        groups.setdefault(item.name.decode(), []).append(item.text.decode())
    return groups


# How a field of the library's structure becomes a Python value, by the type that Info gives it.
_CONVERTERS: dict[str, Callable[[Any], Any]] = {
    "str": bytes.decode, "int": int, "bool": bool,
    "list[int]": lambda masks: list(masks.masks[:masks.count]),
    "list[str]": lambda items: list(_pairs(items, id)),
    "dict[str, str]": lambda items: _pairs(items, lambda item: item.text.decode()),
    "dict[str, str | None]": lambda items: _pairs(items, lambda item: item.text.decode() or None),
    "dict[str, int]": lambda items: _pairs(items, lambda item: item.number),
    "dict[str, bool]": lambda items: _pairs(items, lambda item: bool(item.number)),
    "dict[str, list[str]]": _groups,
    "Wire": lambda wire: Wire(*(value if value >= 0 else None
                                for value in (wire.hz, wire.rise_ns, wire.frames, wire.failed))),
}


def _layer(layer: _native.Layer, timer: _native.Timer | None, region: str | None) -> Layer:
    return Layer(layer.name.decode(), layer.kind.decode(), layer.text.decode(),
                 layer.owner.decode(), layer.priority, layer.bound,
                 left=layer.left_ms / 1000 if layer.left_ms else None,
                 timer=timer.milliseconds / 1000 if timer else None,
                 paused=bool(timer and timer.paused), region=region)


def _convert(info: _native.Info) -> Info:
    timers = {timer.layer: timer for timer in info.timers[:info.n_timers]}
    places = _pairs(info.layer_regions, lambda item: item.text.decode())
    layers = [_layer(layer, timers.get(layer.name), places.get(layer.name.decode()))
              for layer in info.layers[:info.n_layers]]
    regions = {region.name.decode(): Region(region.left, region.top, region.digits, region.rows)
               for region in info.regions[:info.n_regions]}
    return Info(layers=layers, regions=regions,
                **{item.name: _CONVERTERS[str(item.type)](getattr(info, item.name))
                   for item in fields(Info) if item.name not in ("layers", "regions")})


def read_info(handle: _native.Handle, name: str | None) -> Info:
    pointer = ctypes.POINTER(_native.Info)()
    handle.call("get_info_of", _native.string(name), ctypes.byref(pointer))
    try:
        return _convert(pointer.contents)
    finally:
        _native.library.ledpanel_info_free(pointer)
