"""Runs ledpanel-actions, and holds keys."""

import subprocess

from support.harness import LEDPANEL_ACTIONS, NAME, eventually


def hold(panel, key, until=lambda: True):
    panel.SetKey(key, True)
    eventually(lambda: key in panel["Pressed"] and until())
    panel.SetKey(key, False)
    eventually(lambda: key not in panel["Pressed"])


def start_runner(system, *options):
    runner = system.spawn(LEDPANEL_ACTIONS, "--user", "--config", system.config, *options,
                          stderr=subprocess.STDOUT, cwd=system.directory)
    eventually(lambda: system.bus.name_has_owner(NAME + ".Actions"))
    return runner


def lines_until(runner, start):
    lines = [runner.stdout.readline()]
    while not lines[-1].startswith(start):
        assert lines[-1], "the runner has ended"
        lines.append(runner.stdout.readline())
    return lines
