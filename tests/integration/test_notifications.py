"""Notifications from the command line and on the bus, across restarts."""

import subprocess

from support.harness import eventually, fails, section

CLOCK = section("tm1637-clock")


def texts(panel):
    return [layer[3] for layer in panel["Layers"]]


def test_programs_that_post_at_once_are_all_shown(system):
    panel = system.start(CLOCK)
    clients = [system.spawn_ctl("notify", str(n), "--for", "1h") for n in range(1, 5)]
    assert [client.wait(30) for client in clients] == [0] * 4
    seen = []
    while panel.layers():
        seen.append(panel.reads())
        panel.NextPage()
    assert sorted(seen) == ["1___", "2___", "3___", "4___"]


def test_the_queue_survives_a_restart_and_a_reload_and_has_a_limit(system, state):
    panel = system.start(CLOCK)
    system.ctl("notify", "-", "--for", "1h", input="".join(f"{n}\n" for n in range(31)))
    system.restart()
    system.reload(CLOCK + "brightness = 1\n")
    panel.Notify("31", repeat=2, blink=True)
    assert "the queue is full, with 32" in system.ctl("notify", "32", status=1).stderr
    assert texts(panel) == [str(n) for n in range(32)]
    assert len(set(panel.layers())) == 32 and panel.reads() == "0___"
    system.ctl("page", "next")
    assert panel.reads() == "1___" and 3500000 < panel["Layers"][0][6] <= 3600000
    system.ctl("clear", "*")
    assert panel["Layers"] == []


def test_a_wait_continues_across_a_restart_and_fails_after_a_dismissal(system, state):
    panel = system.start(CLOCK)
    first = system.spawn_ctl("notify", "1", "--for", "1h", "--wait", stderr=subprocess.PIPE)
    eventually(panel.layers)
    second = system.spawn_ctl("notify", "2", "--for", "100ms", "--wait")
    eventually(lambda: len(panel.layers()) == 2)
    system.restart()
    assert first.poll() is None and second.poll() is None
    panel.NextPage()
    assert second.wait(30) == 0
    assert first.wait(30) == 1 and "dismissed" in first.stderr.read()


def test_a_notification_takes_only_its_own_options(system):
    panel = system.start(CLOCK)
    for options in [{"layer": "a"}, {"priority": 1}, {"overflow": "loop"}]:
        with fails("InvalidArgument", "for a notification"):
            panel.Notify("1", **options)
    with fails("OutOfRange", "from 1 to 100"):
        panel.Notify("1", repeat=0)
    with fails("InvalidArgument", "unknown option 'repeat'"):
        panel.ShowText("1", repeat=2)
    with fails("LimitExceeded"):
        panel.Notify("1" * 1025)
    assert "cannot be used with 'notify'" in system.ctl("notify", "1", "--layer=a", status=2).stderr
    assert panel["Layers"] == []
    panel.Notify("7", align="right", timeout_ms=60000)
    assert panel.reads() == "___7"
    with fails("InvalidArgument"):
        panel.ShowText("8", layer=panel.layers()[0])


def test_a_terminal_gets_a_note_only_if_a_notification_may_wait_forever(system):
    panel = system.start(CLOCK)
    panel.ShowText("0")
    assert system.ctl_on_terminal("notify", "1", "--for", "1h") == ""
    assert system.ctl_on_terminal("notify", "2") == ""
    panel.ShowText("9", layer="alarm", priority=20)
    assert "20 covers it; see 'ledpanelctl clear alarm'" in system.ctl_on_terminal("notify", "3")
    system.ctl("clear", panel.layers()[2])
    assert texts(panel) == ["9", "1", "3", "0"]
    assert system.completions("clear", "") == ["alarm", "default"]
