"""Runs the daemon in namespaces, in which the test controls the system."""

import os

import pytest

from support.harness import run, section

AS_USER = ["--user", "--map-current-user", "--keep-caps"] if os.geteuid() else []
UNSHARE = ["unshare", *AS_USER, "--net"]
needs_namespaces = pytest.mark.skipif(
    os.geteuid() and run(*UNSHARE, "ip", "link", "set", "lo", "up", status=None).returncode,
    reason="this system gives only root a network namespace")


def start_with(system, files, *settings):
    """Lays each of our files or directories over the machine's."""
    script = "".join(f"mount --bind {ours} {theirs}; " for theirs, ours in files.items())
    return system.start(section("aip1637", *settings), wrapper=[
        "unshare", *AS_USER, "--mount", "--uts", "sh", "-ec", script + 'exec "$@"', "sh"])


def zone(number, kind, reading):
    directory = f"thermal/thermal_zone{number}"
    return {f"{directory}/type": kind, f"{directory}/temp": reading}
