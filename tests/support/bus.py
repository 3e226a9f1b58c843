"""Stalls the bus, and starts trials on it."""

import sys

from support.harness import MANAGER, NAME, eventually


def try_section(bus, text):
    bus.call_blocking(*MANAGER, "TrySection", "s", [text])


def use_bus_with(system, settings):
    (system.directory / "bus.conf").write_text(
        f"<busconfig><include>/usr/share/dbus-1/session.conf</include>{settings}</busconfig>")
    system.stop_bus()
    system.start_bus(f"--config-file={system.directory}/bus.conf")


def use_small_quotas(system):
    use_bus_with(system, '<limit name="max_incoming_bytes">2000000</limit>'
                         '<limit name="max_outgoing_bytes">2000000</limit>')


def hoard_answers(system, panel, n_calls=100):
    """Returns a client that reads none of its large answers, once the bus has all its calls."""
    for layer in range(50):
        panel.ShowText("1234" + " " * 999, layer=f"l{layer}", overflow="clip", bound=True)

    with system.paused():
        hoarder = system.spawn(sys.executable, "-c", f"""if True:
            import dbus, dbus.lowlevel, signal
            bus = dbus.SessionBus()
            for _ in range({n_calls}):
                call = dbus.lowlevel.MethodCallMessage("{NAME}", "{panel.path}",
                                                       dbus.PROPERTIES_IFACE, "GetAll")
                call.append("")
                bus.send_message(call)
            print(bus.get_name_owner("{NAME}"), flush=True)
            signal.pause()""")
        hoarder.stdout.readline()
    return hoarder


def stall_the_bus(system, panel):
    """Returns a client that hoards answers, once the daemon has reconnected."""
    hoarder = hoard_answers(system, panel)
    await_new_connection(system)
    return hoarder


def await_new_connection(system):
    eventually(lambda: "The D-Bus broker has stopped reading" in system.log())
    eventually(lambda: "Connected to D-Bus" in system.log())
