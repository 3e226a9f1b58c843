"""Stands in for Kodi's Python modules, so that a test can run the add-on one step at a time."""

import json
import re
import sys
import time
import types
import xml.etree.ElementTree as ElementTree

PATIENCE = 90


class FakeKodi:
    """`replies` has a pair for each dialog that the test expects: words in it, and the answer."""

    def __init__(self, addon):
        self.strings = {int(number): text for number, text in re.findall(
            r'msgctxt "#(\d+)"\nmsgid "(.*)"', next(addon.glob("**/strings.po")).read_text())}
        self.settings = {
            setting.get("id"): setting.findtext("default")
            for setting in ElementTree.parse(addon / "resources/settings.xml").iter("setting")
            if setting.get("type") != "action"}
        self.replies, self.notifications, self.actions = [], [], []
        self.monitor = self.service = self.player = None
        self.window, self.properties = "home", {}
        self.while_waiting = lambda: True

        # The add-on's modules are imported once, so they must keep finding the same three.
        for name, members in self._modules().items():
            vars(sys.modules.setdefault(name, types.ModuleType(name))).update(members)

    def _modules(self):
        kodi = self

        class Monitor:
            def abortRequested(self):
                return False

            def waitForAbort(self, timeout):
                time.sleep(timeout)

        def keyboard(_, heading):
            text = kodi._reply(heading)
            return types.SimpleNamespace(doModal=lambda: None, getText=lambda: text,
                                         isConfirmed=lambda: text is not None)

        def select(heading, choices, preselect):
            wanted = kodi._reply(" | ".join([heading, *choices]))
            return next((i for i, choice in enumerate(choices) if wanted and wanted in choice), -1)

        addon = types.SimpleNamespace(getLocalizedString=lambda number: kodi.strings[number],
                                      getSetting=lambda name: kodi.settings[name],
                                      setSetting=lambda name, text: kodi.change(**{name: text}))
        dialog = types.SimpleNamespace(
            notification=lambda _, text, *rest: kodi.notifications.append(text), select=select,
            ok=lambda _, text: kodi._reply(text),
            textviewer=lambda _, text, is_monospaced: kodi._reply(text),
            yesnocustom=lambda _, text, label: {"no": 0, "yes": 1, None: -1}[kodi._reply(text)],
            browseSingle=lambda kind, heading, shares: str(kodi._reply(heading)))
        progress = types.SimpleNamespace(create=lambda *_: None, close=lambda: None,
                                         iscanceled=lambda: not kodi.while_waiting())
        return {
            "xbmc": dict(
                Monitor=Monitor, Keyboard=keyboard, LOGWARNING=2, log=lambda *_: None,
                executeJSONRPC=self._execute, executebuiltin=self.actions.append,
                getInfoLabel=lambda _: "",
                getCondVisibility=lambda text: f"Window.IsActive({kodi.window})" in text),
            "xbmcaddon": dict(Addon=lambda _: addon),
            "xbmcgui": dict(
                Dialog=lambda: dialog, DialogProgress=lambda: progress, NOTIFICATION_WARNING="",
                getCurrentWindowId=lambda: 13000 if kodi.window == "script" else 10000,
                Window=lambda _: types.SimpleNamespace(setProperty=kodi.properties.__setitem__)),
        }

    def _reply(self, text):
        assert self.replies and self.replies[0][0] in text, f"an unexpected dialog: {text}"
        answer = self.replies.pop(0)[1]
        return answer() if callable(answer) else answer

    def _execute(self, request):
        def as_time(seconds):
            return {"hours": int(seconds // 3600), "minutes": int(seconds // 60 % 60),
                    "seconds": int(seconds % 60), "milliseconds": int(seconds % 1 * 1000)}

        method, player = json.loads(request)["method"], self.player
        if method == "Input.ExecuteAction":
            result = self.actions.append(json.loads(request)["params"]["action"])
        elif method == "Player.GetActivePlayers":
            result = [{"playerid": 1, "type": player["type"]}] if player else []
        elif method == "Player.GetItem":
            result = {"item": player["item"]}
        else:
            assert method == "Player.GetProperties"
            result = {"time": as_time(self.position()), "totaltime": as_time(player["total"]),
                      "speed": player["speed"], "live": "channel" in player["item"]}
        return json.dumps({"result": result})

    def position(self):
        return self.player["at"] + (time.monotonic() - self.player["since"]) * self.player["speed"]

    def announce(self, method, data=None, sender="xbmc"):
        self.monitor.onNotification(sender, method, json.dumps(data))

    def play(self, at=0, total=3000, speed=1, type="video", **item):
        self.player = dict(at=at, total=total, speed=speed, type=type, item=item,
                           since=time.monotonic())
        self.announce("Player.OnAVStart")

    def move(self, event, **changes):
        """Without an event, this is drift."""
        self.player.update({"at": self.position(), "since": time.monotonic(), **changes})
        if event:
            self.announce(f"Player.{event}")

    def stop(self):
        self.player = None
        self.announce("Player.OnStop")

    def change(self, **settings):
        for name, value in settings.items():
            assert name in self.settings
            self.settings[name] = value if isinstance(value, str) else json.dumps(value)
        if self.monitor:
            self.monitor.onSettingsChanged()

    def start(self, box, *replies):
        from ledpanel_kodi.service import Service

        self.close()
        self.replies += replies
        self.service = Service(box)
        self.monitor = self.service._monitor
        self.service.start()
        self.settle()

    def press_button(self, name, *replies):
        self.replies += replies
        self.announce(f"Other.{name}", sender="service.ledpanel")
        self.settle()

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (result := condition()):
            assert time.monotonic() < deadline, "the condition never came true"
            self.service.step(0.005)
        return result

    def settle(self, n_polls=3):
        """Runs the add-on through its queued events and some polls, without their pauses."""
        for _ in range(n_polls):
            self.service._poll_due = 0
            self.service.step(0.005)
        assert self.replies == []

    def close(self):
        if self.service:
            self.service.close()
        self.service = self.monitor = None
