"""Scripted users, who look at a simulated panel and answer identify and setup."""

import os
import pty
import random
import re

from support.files import write
from support.harness import DIGITS, eventually

SEVEN = "a b c d e f g dp".split()
QUESTION = re.compile(r"(\(y/n[^)]*\)|\(n gives up[^)]*\)|(lit|bottom|right)\?|"
                      r"(chip|NUMBER|more|nothing\s+is\s+lit|such\s+line|there)\.) ")
CLOCK_MODULE = {f"{digit}{segment}": [f"grid{digit}/seg{i + 1}"] for digit in range(1, 5)
                for i, segment in enumerate(SEVEN[:7])} | {"2colon": ["grid2/seg8"]}


class User:
    """`board` maps each part that the user can see, such as "2a" or "wifi", to its LEDs."""

    def __init__(self, panel, board, keys):
        self.panel, self.board, self.keys = panel, board, dict(keys)
        self.n_answers = 0
        self.held = None

    def seen(self):
        lit = set(self.panel["ShownLeds"])
        return [part for part, leds in self.board.items() if lit & set(leds)]

    def describe(self):
        """In the short forms that the introduction offers, where they apply."""
        seen = self.seen()
        for digit in "1234":
            whole = [part for part in self.board if re.fullmatch(digit + "([a-m][12]?|dp)", part)]
            if len(whole) <= 8 and set(whole) <= set(seen):
                seen = [part for part in seen if part not in whole] + [digit]
        for segment in SEVEN:
            everywhere = [digit + segment for digit in "1234"]
            if set(everywhere) <= set(seen):
                seen = [part for part in seen if part not in everywhere] + [segment]
        return " ".join("colon" if part == "2colon" else part for part in seen)

    def answer(self, prompt):
        if prompt[1].startswith("no more") and self.keys:
            self.held = self.keys.popitem()
            self.panel.SetKey(self.held[1], True)
            return None
        if prompt[1].startswith("no more"):
            return ""
        if prompt[1].startswith("skips"):
            self.panel.SetKey(self.held[1], False)
            return self.held[0]
        self.n_answers += 1
        return self.describe() if not prompt[2] else "y" if prompt[2] in self.seen() else "n"


def shuffled_board(seed, grids, segs, segments, digits_on_segs):
    chance = random.Random(seed)
    grids = chance.sample([f"grid{pin}" for pin in grids], len(grids))
    segs = chance.sample([f"seg{pin}" for pin in segs], len(segs))
    cells, bits = (segs, grids) if digits_on_segs else (grids, segs)

    def led(cell, bit):
        return ["/".join(sorted([cells[cell], bits[bit]]))]

    board = {f"{cell + 1}{name}": led(cell, bit)
             for cell in range(4) for bit, name in enumerate(segments)}
    if len(cells) > 4:
        board.update({"2colon": led(4, 0) + led(4, 1), "wifi": led(4, 2), "usb": led(4, 3)})
    return board


class Owner(User):
    """Sees nothing unless the daemon drives the true chip on the true lines."""

    def __init__(self, system, board, truth, **replies):
        super().__init__(system.panel("front"), board, {})
        self.system, self.truth, self.replies = system, truth, replies
        self.said, self.n_answers = "", 0

    def seen(self):
        return super().seen() if self.truth.items() <= self.panel["Settings"].items() else []

    def reads(self):
        seen = self.seen()
        masks = [sum(1 << i for i, segment in enumerate(SEVEN[:7]) if f"{digit}{segment}" in seen)
                 for digit in range(1, 5)]
        text = "".join(str(DIGITS.index(mask)) if mask in DIGITS else "?" for mask in masks)
        return text[:2] + ":" * ("2colon" in seen) + text[2:]

    def reply(self, question):
        for word, answer in self.replies.items():
            if word in question:
                return answer
        if shown := re.search(r"show (\S+)\?", question):
            return "y" if self.reads() == shown[1] else "n"
        if "anything lit" in question:
            return "y" if self.seen() else "n"
        if "What is lit" in question:
            return self.describe()
        return "" if "no more" in question else "y"

    def run_setup(self, *words, stop_at=None):
        keyboard, terminal = pty.openpty()
        self.client = self.system.spawn(
            "setsid", "-c", "ledpanelctl", "--user", "setup", "--config", self.system.config,
            "--root", self.system.directory, *words,
            stdin=terminal, stdout=terminal, stderr=terminal)
        os.close(terminal)
        self.keyboard = open(keyboard, "r+b", 0)
        start = len(self.said)
        while True:
            try:
                self.said += self.keyboard.read(4096).decode(errors="replace")
            except OSError:
                self.keyboard.close()
                return self.client.wait(30)
            if not (end := QUESTION.search(self.said, start)):
                continue
            # The words come one by one, so a false end would be answered on a busy machine.
            assert end.end() == len(self.said), f"a question seems to end early: {self.said}"
            question = re.split(r"(?<! )\r\n", self.said)[-1].replace("\r\n", "")
            assert max(map(len, self.said.splitlines()[-3:])) < 80 or "\x1b" in self.said[-999:]
            if stop_at and stop_at in question:
                return None
            self.said += "\n"
            start = len(self.said)
            self.n_answers += 1
            assert self.n_answers < 60, self.said
            self.keyboard.write(self.reply(question).encode() + b"\n")

    def sees_a_clock(self):
        return eventually(lambda: self.reads() == self.panel["Text"] and ":" in self.reads())


def on_a_raspberry_pi(system, config="", **replies):
    system.start(config)
    write(system, "sys/firmware/devicetree/base/model", b"Raspberry Pi Zero W Rev 1.1\0")
    return Owner(system, CLOCK_MODULE, {"clk": "GPIO23", "dio": "GPIO24"}, yours="1", **replies)


def converse(system, answers, *words, status=0):
    result = system.ctl("setup", "--config", system.config, "--root", system.directory, *words,
                        input=answers.replace("|", "\n"), status=status)
    return result.stdout + result.stderr
