"""A random run of calls, presses, edits, reloads, trials, restarts and reboots.

Each step is compared with a model of what must be shown. The model is written from the manual,
and knows nothing of records, heirs or paused panels.
"""

import contextlib
import os
import random

import pytest

from support.bus import try_section
from support.harness import NAME, eventually, fails, section

SEEDS = [int(os.environ["SEED"])] if "SEED" in os.environ else range(6)
NOTIFICATION = "(notification"
CHOICES = {"digits": [4, 6], "brightness": [2, 5], "refresh": ["1s", "5s"],
           "pages": ["", "12", "21", "123"], "icon": [None, "", "on"],
           "lamp": [None, "GPIO9", "GPIO9 active-low", "GPIO10"], "button": ["GPIO7", "GPIO8"],
           "modes": ["x, y, z", "z, x"], "persist": ["yes", "yes", "no"],
           "regions": [{}, {"l": (1, 2), "r": (3, 4)}, {"l": (1, 3), "r": (2, 4)}, {"r": (4, 4)}],
           "region_pages": ["", "0", "03"]}


def region_pages(settings):
    return settings["region_pages"] if "r" in settings["regions"] else ""


def span(settings, region):
    """The indices of a region's digits. There are none if it does not exist."""
    first, last = settings["regions"].get(region, (1, 0)) if region else (1, settings["digits"])
    return range(first - 1, last)


def text_of(settings):
    icon = settings["icon"]
    return section("aip1637", "segments = seg1..seg7", "key.a = k1/ks1", "key.b = k1/ks2",
                   "action.a = brightness up", "action.b = toggle",
                   *(f"{name} = {settings[name]}"
                     for name in ("digits", "brightness", "refresh", "persist")),
                   f"key.c = {settings['button']}", "action.c = add mode 1",
                   f"value.mode = client choices {settings['modes']}",
                   "" if settings["lamp"] is None else f"indicator.lamp = {settings['lamp']}",
                   *(f"region.{name} = {first}-{last}"
                     for name, (first, last) in settings["regions"].items()),
                   *(f"page.r{page} = in r 1h text {page}" for page in region_pages(settings)),
                   *(f"page.p{page} = 1h text {page}" for page in settings["pages"]),
                   "" if icon is None else f"indicator.icon = grid1/seg8 {icon}")


class Model:
    def __init__(self, settings, stored=(None, None)):
        self.settings, self.layers = settings, []  # the layers from the bottom
        self.level, self.is_on, self.icon = settings["brightness"], True, None
        self.page, self.region_page = settings["pages"][:1], region_pages(settings)[:1]
        self.lamp, self.mode, self.is_grabbed = False, None, False
        self.stored, self.is_level_set = stored, False
        self.restore()

    def lasting(self):
        """What `persist` keeps: the mode, and the level with the setting that it overrides."""
        default = self.settings["brightness"]
        return self.mode, None if self.level == default else (self.level, default)

    def restore(self):
        """What is stored fills the gaps, as far as it fits. That does not count as a change."""
        mode, level = self.stored if self.settings["persist"] == "yes" else (None, None)
        mode = mode if mode in self.modes() else None
        level = level if level and level[1] == self.settings["brightness"] else None
        self.mode = self.mode or mode
        self.level = level[0] if level and not self.is_level_set else self.level
        self.unchanged = mode, level

    def store(self):
        if self.settings["persist"] == "yes" and self.lasting() != self.unchanged:
            self.stored = self.unchanged = self.lasting()

    def modes(self):
        return self.settings["modes"].split(", ")

    def notify(self, text):
        """A notification goes below the others, or else where a notice would go."""
        waiting = [i for i, layer in enumerate(self.layers) if layer["name"] == NOTIFICATION]
        place = waiting[0] if waiting else sum(layer["priority"] <= 10 for layer in self.layers)
        self.layers.insert(place, dict(name=NOTIFICATION, priority=10, text=text, bound=False,
                                       region=""))

    def show(self, **layer):
        self.keep(lambda other: other["name"] != layer["name"])
        self.layers = sorted([*self.layers, layer], key=lambda each: each["priority"])

    def keep(self, condition):
        self.layers = [layer for layer in self.layers if condition(layer)]

    def configure(self, new, is_restart=False):
        """An edited setting takes precedence, and what is no longer valid is removed."""
        if new == self.settings and not is_restart:
            return
        self.is_level_set = new["brightness"] == self.settings["brightness"] and (
            self.level != new["brightness"] or self.settings["persist"] == "yes")
        if new["brightness"] != self.settings["brightness"]:
            self.level = new["brightness"]
        if new["icon"] != self.settings["icon"]:
            self.icon = None
        if not self.page or self.page not in new["pages"]:
            self.page = new["pages"][:1]
        if not self.region_page or self.region_page not in region_pages(new):
            self.region_page = region_pages(new)[:1]
        self.lamp &= new["lamp"] is not None
        if self.mode not in new["modes"].split(", "):
            self.mode = None
        self.keep(lambda layer: len(layer["text"]) <= len(span(new, layer["region"])))
        self.settings = new
        self.restore()

    def paint(self):
        """Returns the digits, and the layers that are visible from the top."""
        stack = [dict(region="", text=self.page),
                 *[dict(region="r", text=self.region_page)] * len(self.region_page)]
        digits = {}
        for item in stack + [layer for layer in self.layers if not self.is_waiting(layer)]:
            for i, place in enumerate(span(self.settings, item["region"])):
                digits[place] = item["text"][i:i + 1] or "_", item
        return ("".join(digit for digit, _ in digits.values()),
                [layer for layer in reversed(self.layers)
                 if any(item is layer for _, item in digits.values())])

    def is_waiting(self, layer):
        queue = [other for other in self.layers if other["name"] == NOTIFICATION]
        return any(other is layer for other in queue[:-1])

    def looks(self):
        is_lit = self.settings["icon"] == "on" if self.icon is None else self.icon
        return {"digits": self.paint()[0], "icon": is_lit,
                "level": self.level, "on": self.is_on, "lamp": self.lamp,
                "mode": self.mode or self.modes()[0], "grabbed": self.is_grabbed,
                "layers": [layer["name"] for layer in reversed(self.layers)]}


class Run:
    """Each method is a step, which does the same to the daemon and to the model."""

    STEPS = ["show"] * 5 + ["clear", "dim", "press", "icon", "turn", "leave", "edit", "edit",
                            "spoil", "reload", "reload", "reload", "trial", "restart", "press",
                            "notify", "notify", "lamp", "grab", "reboot"]

    def __init__(self, system, seed):
        self.system, self.random = system, random.Random(seed)
        self.files = {name: self.random.choice(values) for name, values in CHOICES.items()}
        self.is_spoilt, self.model = False, Model(self.files)
        self.panel, self.client = system.start(text_of(self.files)), system.connect()

    def looks(self):
        shown = self.panel.call("org.freedesktop.DBus.Properties", "GetAll", "s", "")
        return {"digits": self.panel.reads().replace(".", "") if shown["DisplayOn"] else None,
                "icon": "icon" in shown["Lit"], "on": shown["DisplayOn"],
                "level": shown["Level" if shown["DisplayOn"] else "Brightness"],
                "lamp": "lamp" in shown["ShownIndicators"], "mode": shown["Values"]["mode"],
                "grabbed": shown["GrabbedBy"] != "",
                "layers": [layer[0].split()[0] for layer in shown["Layers"]]}

    def wanted(self):
        return {**self.model.looks(), **({} if self.model.is_on else {"digits": None})}

    def show(self):
        name, priority = self.random.choice("abcd"), self.random.choice([0, 1, 2, 10, 11])
        region = self.random.choice(["", *list(self.model.settings["regions"]) * 2])
        length = self.random.randint(1, len(span(self.model.settings, region)))
        text, bound = "".join(self.random.choices("456789", k=length)), self.random.random() < .4
        self.system.panel("front", self.client).ShowText(text, layer=name, priority=priority,
                                                         bound=bound, overflow="error",
                                                         region=region)
        self.model.show(name=name, priority=priority, text=text, bound=bound, region=region)

    def notify(self):
        if sum(layer["name"] == NOTIFICATION for layer in self.model.layers) < 32:
            self.panel.Notify(text := str(self.random.randrange(1000)), timeout_ms=3600000)
            self.model.notify(text)

    def lamp(self):
        if self.model.settings["lamp"] is not None:
            self.model.lamp = self.random.random() < .7
            self.panel.SetIndicator("lamp", "on" if self.model.lamp else "off")

    def grab(self):
        self.model.is_grabbed ^= True
        self.system.panel("front", self.client).call(
            NAME + ".Input", "Grab" if self.model.is_grabbed else "Ungrab", "")

    def clear(self):
        self.panel.Clear(name := self.random.choice("abcd*"))
        self.model.keep(lambda layer: name not in ("*", layer["name"]))

    def dim(self):
        self.panel["Brightness"] = self.model.level = self.random.randrange(8)

    def press(self):
        # A key that is down before the first two scans of a new panel runs no action.
        frames = self.panel["Wire"]["frames"]
        eventually(lambda: self.panel["Wire"]["frames"] > frames + 8)
        key = self.random.choice("abcc")
        for is_down in (True, False):
            self.panel.SetKey(key, is_down)
            eventually(lambda: bool(self.panel["Pressed"]) == is_down)
        if self.model.is_grabbed:
            return
        self.model.level = min(self.model.level + (key == "a"), 7)
        self.model.is_on ^= key == "b"
        if key == "c":
            modes = self.model.modes()
            self.model.mode = (modes * 2)[modes.index(self.model.mode or modes[0]) + 1]

    def icon(self):
        if self.model.settings["icon"] is not None:
            self.model.icon = self.random.choice([None, False, True])
            words = {None: "auto", False: "off", True: "on"}
            self.panel.SetIndicator("icon", words[self.model.icon])

    def turn(self):
        shown = [layer for layer in self.model.paint()[1] if layer["name"] == NOTIFICATION]
        if shown:
            self.panel.NextPage()
            self.model.keep(lambda layer: layer is not shown[0])
        elif self.model.region_page and self.random.random() < .5:
            pages = region_pages(self.model.settings)
            self.panel.NextPageIn("r")
            self.model.region_page = (pages * 2)[pages.index(self.model.region_page) + 1]
        elif pages := self.model.settings["pages"]:
            self.panel.NextPage()
            self.model.page = (pages * 2)[pages.index(self.model.page) + 1]

    def leave(self):
        self.client.close()
        self.client = self.system.connect()
        self.model.is_grabbed = False
        self.model.keep(lambda layer: not layer["bound"])

    def edit(self):
        name = self.random.choice(list(CHOICES))
        self.files, self.is_spoilt = {**self.files, name: self.random.choice(CHOICES[name])}, False
        self.system.config.write_text(text_of(self.files))

    def spoil(self):
        self.is_spoilt = True
        self.system.config.write_text(text_of(self.files) + "typo\n")

    def reload(self):
        self.system.ctl("reload", status=int(self.is_spoilt))
        if not self.is_spoilt:
            self.model.configure(self.files)

    def trial(self):
        tester = self.system.connect()
        if self.is_spoilt:
            with fails("BadConfiguration"):
                try_section(tester, section("aip1640"))
            return
        for name in self.random.choices(["front", "Front", "other"], k=self.random.randint(1, 3)):
            try_section(tester, section("aip1640", name=name, line=1 + 4 * (name == "other")))
            self.system.panel(name).ShowText("0", layer="a")
            if name == "other":
                self.model.configure(self.files)
            if self.random.random() < .3:
                self.leave()
        if self.random.random() < .5:
            self.spoil()
        tester.close()
        eventually(lambda: self.system.ctl("list").stdout.count("aip1640") == 0)
        self.model.configure(self.files)

    def restart(self):
        if not self.is_spoilt:
            self.system.stop()
            self.system.start()
            self.model.keep(lambda layer: not layer["bound"])
            self.model.page, self.model.region_page, self.model.is_grabbed = "", "", False
            self.model.configure(self.files, is_restart=True)

    def reboot(self):
        if not self.is_spoilt:
            self.system.stop()
            (self.system.directory / "front.state").unlink(missing_ok=True)
            self.system.start()
            self.model = Model(self.files, self.model.stored)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_panel_shows_what_the_model_says_after_every_step(system, state, persistent, seed):
    run = Run(system, seed)
    print(f"SEED={seed}, from {run.files}")
    for step in run.random.choices(Run.STEPS, k=150):
        getattr(run, step)()
        run.model.store()
        print(step, run.files, run.wanted())
        # These end with something that the daemon hears of in its own time.
        if step in ("leave", "trial", "press", "restart", "reload"):
            with contextlib.suppress(AssertionError):
                eventually(lambda: run.looks() == run.wanted())
        assert run.looks() == run.wanted()
