# SPDX-License-Identifier: MIT
"""A snapshot of a panel, as plain Python values."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass, field

from . import _native


@dataclass(frozen=True)
class Layer:
    """`left` is the time until it goes, and `timer` the time on a timer; both in seconds."""

    name: str
    kind: str
    text: str
    owner: str
    priority: int
    bound: bool
    left: float | None
    timer: float | None
    paused: bool


@dataclass(frozen=True)
class Wire:
    """How the wire is doing. What the chip or the bus cannot tell is None."""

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


def _texts(items: _native.Items) -> dict[str, str]:
    return {item.name.decode(): item.text.decode() for item in items.items[:items.count]}


def _numbers(items: _native.Items) -> dict[str, int]:
    return {item.name.decode(): item.number for item in items.items[:items.count]}


def _masks(masks: _native.Masks) -> list[int]:
    return list(masks.masks[:masks.count])


def _layer(layer: _native.Layer, timer: _native.Timer | None) -> Layer:
    return Layer(layer.name.decode(), layer.kind.decode(), layer.text.decode(),
                 layer.owner.decode(), layer.priority, layer.bound,
                 left=layer.left_ms / 1000 if layer.left_ms else None,
                 timer=timer.milliseconds / 1000 if timer else None,
                 paused=bool(timer and timer.paused))


def _wire(wire: _native.Wire) -> Wire:
    values = (wire.hz, wire.rise_ns, wire.frames, wire.failed)
    return Wire(*(value if value >= 0 else None for value in values))


def _convert(info: _native.Info) -> Info:
    timers = {timer.layer: timer for timer in info.timers[:info.n_timers]}
    return Info(
        name=info.name.decode(), chip=info.chip.decode(), kind=info.kind.decode(),
        state=info.state.decode(), problem=info.problem.decode(), text=info.text.decode(),
        page=info.page.decode(), digits=info.digits, rows=info.rows, brightness=info.brightness,
        max_brightness=info.max_brightness, enabled=info.enabled, simulated=info.simulated,
        segments=_masks(info.segments), wired=_masks(info.wired),
        layers=[_layer(layer, timers.get(layer.name)) for layer in info.layers[:info.n_layers]],
        indicators=_texts(info.indicators), lit=list(_texts(info.lit)), pwms=_numbers(info.pwms),
        keys=list(_texts(info.keys)), pressed=list(_texts(info.pressed)),
        encoders=list(_texts(info.encoders)),
        switches={name: bool(on) for name, on in _numbers(info.switches).items()},
        leds=list(_texts(info.leds)), pages=list(_texts(info.pages)),
        settings=_texts(info.settings), warnings=_texts(info.warnings),
        shown_segments=_masks(info.shown_segments),
        shown_indicators=list(_texts(info.shown_indicators)),
        shown_leds=list(_texts(info.shown_leds)), violations=_numbers(info.violations),
        lines=_texts(info.lines), wire=_wire(info.wire), remedies=_texts(info.remedies))


def read_info(handle: _native.Handle, name: str | None) -> Info:
    pointer = ctypes.POINTER(_native.Info)()
    handle.call("get_info_of", _native.string(name), ctypes.byref(pointer))
    try:
        return _convert(pointer.contents)
    finally:
        _native.library.ledpanel_info_free(pointer)
