"""Counts the D-Bus calls of the add-on in Debian's Kodi, and prints a table for the benchmark."""

import contextlib
import sys
import time

from support.harness import eventually
from support.real_kodi import HOME, Kodi, write_video

SECONDS = 60


def calls_during(kodi, action=lambda: time.sleep(SECONDS)):
    """The members of all method calls on the bus, to any destination."""
    monitor = kodi.spawn("dbus-monitor", "--system", "--profile", "type=method_call")
    while "NameLost" not in monitor.stdout.readline():
        pass
    action()
    monitor.terminate()
    return [line.split()[-1] for line in monitor.stdout if line.startswith("mc")]


def report(work, target, is_met, result):
    print(f"| {work} | {target} | {'' if is_met else '**Missed:** '}{result} |", flush=True)
    return is_met


def main():
    with contextlib.closing(Kodi()) as kodi:
        kodi.start()
        kodi.set_up()
        kodi.open_settings("Clock")
        kodi.choose("Show the date")
        kodi.choose("Show the temperature")
        kodi.save_settings()
        eventually(lambda: len(kodi.panel["Pages"]) == 3)
        time.sleep(5)
        idle = calls_during(kodi)

        def play():
            kodi.call("Player.Open", item={"file": write_video(HOME / "film.y4m", 600)})
            time.sleep(10)

        start, steady = calls_during(kodi, play), calls_during(kodi)
        n_corrections = steady.count("ShowTimer")

    print("\n| The add-on in Kodi | Target | Measured |\n|---|---|---|")
    return all([
        report(f"D-Bus calls in {SECONDS} s while idle, with the date and the temperature", "None",
               not idle, len(idle)),
        report("D-Bus calls when playback starts", "The title, the timer and an icon",
               "ShowTimer" in start, len(start)),
        report(f"D-Bus calls in {SECONDS} s of steady playback", "None, except to correct drift",
               len(steady) == n_corrections, f"{len(steady)}, of which {n_corrections} for drift")])


sys.exit(not main())
