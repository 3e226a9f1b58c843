"""ledpanel-allow, and setup's offers to run it. Its paths are redirected to a test directory."""

import io
import os
import pty
import re
import shutil
import signal

import pytest

from support.files import write
from support.harness import BUILD, LEDPANELCTL, LEDPANELD, eventually, read_until, run, section

HELD = ("fault", "line", "front", "its lines are held", "")
BUS = ("ok", "offer-bus", "front", "i2c-4", "no-ack")
UNBIND = ("ok", "offer-unbind", "front", "a", "")
DEVICE = "sys/bus/platform/devices/a"


class Machine:
    """It has the i2c-gpio device "a". The daemon's checks give `findings` until a permit is new."""

    def __init__(self, system, *findings):
        self.system, self.root = system, system.directory
        root = self.root
        lines = "".join("\\t".join(finding) + "\\n" for finding in findings)
        self.program("daemon/ledpaneld", f'[ -e {root}/reloaded ] || printf "{lines}"\n'
                                         f'exec {LEDPANELD} "$@"')
        self.program("daemon/ledpanel-allow", re.sub(
            r'(?<=[ =">])/(etc|sys|run|dev(?!/null))/', rf"{root}/\1/",
            (BUILD / "systemd/ledpanel-allow").read_text()))
        for name, script in [("id", "echo 0"), ("udevadm", f"touch {root}/reloaded"),
                             ("systemctl", ""), ("modprobe", f"cat {root}/gate")]:
            self.program(f"bin/{name}", script)
        system.environment["PATH"] = f"{root}/bin:{system.environment['PATH']}"
        for path in ("sys/bus/platform/drivers/i2c-gpio/unbind", "run/systemd/system/x", "gate",
                     f"{DEVICE}/i2c-4/4-0024/modalias"):
            write(system, path, b"")
        (root / DEVICE / "driver").symlink_to(root / "sys/bus/platform/drivers/i2c-gpio")
        write(system, "ledpanel/modules/mine.conf", b"chip = tm1650")
        (root / "cli").mkdir()
        self.setup = [shutil.copy(LEDPANELCTL, root / "cli"), "--user", "setup", "--config",
                      system.config, "mine"]
        system.start("")

    def program(self, path, script):
        write(self.system, path, f"#!/bin/sh\n{script}\n".encode())
        (self.root / path).chmod(0o755)

    def allow(self, *words, status=0):
        return run(self.root / "daemon/ledpanel-allow", *words, env=self.system.environment,
                   status=status).stderr

    def converse(self, answers, status=0):
        result = run(*self.setup, env=self.system.environment, status=status,
                     input=f"GPIO1 GPIO2|{answers}".replace("|", "\n"))
        return result.stdout + result.stderr

    def rules(self):
        return [path.stem[len("90-ledpanel-"):] for path in self.root.glob("etc/udev/rules.d/*")]

    def written_to(self, name):
        path = self.root / "sys/bus/platform" / name
        return path.read_text().strip() if path.exists() else ""

    def settings(self, *names):
        return [self.system.panel("front")["Settings"].get(name) for name in names]


@pytest.mark.parametrize("answers, rule, settings", [
    ("y|y|y|", "i2c-4", ["i2c-4", "no", None]), ("|yes|y|y|", "unbind-a", [None, None, "GPIO1"])])
def test_setup_offers_the_bus_and_then_to_unbind(system, answers, rule, settings):
    machine = Machine(system, BUS, UNBIND, HELD)
    assert "its lines are held" in machine.converse(answers) and machine.rules() == [rule]
    assert machine.settings("bus", "ack", "clk") == settings
    assert machine.written_to("drivers/i2c-gpio/unbind") == ("a" if "unbind" in rule else "")


def test_an_input_that_ends_at_an_offer_takes_none(system):
    machine = Machine(system, BUS, UNBIND, HELD)
    said = machine.converse("", status=1)
    assert said.count("Do you want to") == said.count("the input ended") == 1
    assert machine.rules() == []


def test_nothing_is_offered_while_there_is_another_fault(system):
    machine = Machine(system, UNBIND, HELD, ("fault", "driver", "", "a rival is loaded", ""))
    assert "Do you want to" not in machine.converse("y|n|", status=1) and machine.rules() == []


def test_a_bus_with_a_driver_on_it_stays_also_at_a_boot(system):
    machine = Machine(system, UNBIND, HELD)
    (machine.root / DEVICE / "i2c-4/4-0024/driver").symlink_to(machine.root / "bin")
    said = machine.converse("y|n|", status=1)
    assert "4-0024 on its bus has the driver bin" in said and "This is not safe to use" in said
    machine.allow("--at-boot", "a", status=1)
    assert machine.rules() == [] and not machine.written_to("drivers/i2c-gpio/unbind")


def test_nothing_is_unbound_that_could_not_be_undone(system):
    machine = Machine(system)
    (machine.root / "etc/udev/rules.d/90-ledpanel-unbind-a.rules").mkdir(parents=True)
    machine.allow("--unbind", "a", status=2)
    assert not machine.written_to("drivers/i2c-gpio/unbind")
    assert "was not unbound by" in machine.allow("--undo", "--unbind", "b", status=1)


def test_a_script_that_cannot_be_run_is_told(system):
    machine = Machine(system, BUS, HELD)
    (machine.root / "daemon/ledpanel-allow").write_text("#!/nowhere/sh\n")
    said = machine.converse("y|n|", status=1)
    assert "cannot run" in said and "The bus:" not in said


def test_a_permit_that_was_there_before_stays(system):
    machine = Machine(system, BUS, HELD)
    machine.allow("i2c-4")
    (machine.root / "reloaded").unlink()
    assert "may setup send" in machine.converse("y|n|", status=1) and machine.rules() == ["i2c-4"]


def test_other_lines_take_the_permit_for_the_old_ones_back(system):
    machine = Machine(system, BUS, HELD)
    machine.converse("y|GPIO5 GPIO6|y|y|")
    assert machine.rules() == [] and machine.settings("clk", "ack") == ["GPIO5", None]


@pytest.mark.parametrize("end", [None, signal.SIGINT, signal.SIGKILL])
def test_a_setup_that_does_not_succeed_takes_its_permit_back(system, end):
    machine = Machine(system, UNBIND, HELD)
    client = system.spawn(*machine.setup, start_new_session=True)
    print("GPIO1 GPIO2\ny\ny", file=client.stdin, flush=True)
    eventually(lambda: system.ctl("list").stdout)
    if end:
        os.killpg(client.pid, end)
    client.stdin.close()
    client.wait(30)
    assert eventually(lambda: machine.written_to("drivers_probe")) == "a" and machine.rules() == []


def test_so_does_one_that_is_killed_while_the_permit_is_being_made(system):
    machine = Machine(system, UNBIND, HELD)
    (machine.root / "gate").unlink()
    os.mkfifo(machine.root / "gate")
    client = system.spawn(*machine.setup)
    print("GPIO1 GPIO2\ny", file=client.stdin, flush=True)
    with open(machine.root / "gate", "w"):
        client.kill()
        client.wait()
    assert eventually(lambda: machine.written_to("drivers_probe")) == "a" and machine.rules() == []


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can see who uses a pin")
@pytest.mark.parametrize("answer, is_taken", [(b"y\n", True), (b"n\n", False)])
def test_a_reload_asks_root_before_it_takes_a_pin_that_is_in_use(system, answer, is_taken):
    machine = Machine(system, ("fault", "pin", "front", "it is the console's", "use another"))
    system.stop()
    system.launch()
    system.await_name()
    system.config.write_text(section("aip1637").replace("GPIO", "nonesuch"))
    keyboard, terminal = pty.openpty()
    with open(keyboard, "r+b", 0) as keyboard, open(terminal) as terminal:
        keyboard.write(answer)
        status = system.spawn(machine.setup[0], "--user", "reload", stdin=terminal,
                              stderr=terminal).wait(30)
        read_until(io.TextIOWrapper(keyboard), "it is the console's; use another\nUse these")
    assert (status == 0, "front" in system.ctl("list").stdout) == (is_taken, is_taken)
