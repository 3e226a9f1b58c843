"""The Python package lights a panel from outside the source tree, however it was installed."""

import sys

from support.harness import BUILD, SOURCE, run, section

SCRIPT = "import ledpanel; ledpanel.Panel(bus='user').text('1234'); print(ledpanel.__file__)"


def assert_lights_a_panel(system, python, home):
    panel = system.start(section("aip1637"))
    package = run(python, "-c", SCRIPT, env=system.environment, cwd="/").stdout.strip()
    assert package.startswith(str(home)) and panel.reads() == "1234"
    assert list(home.glob("**/ledpanel/py.typed"))


def test_pip_from_a_git_url(system):
    del system.environment["PYTHONPATH"]
    home = system.directory / "venv"
    run(sys.executable, "-m", "venv", home)
    run(home / "bin/pip", "--isolated", "install", "--no-index", "--no-cache-dir", "--find-links",
        "/usr/share/python-wheels", f"git+file://{SOURCE}")
    assert_lights_a_panel(system, home / "bin/python", home)


def test_meson_install(system):
    home = system.directory / "root"
    run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", home)
    system.environment.update(PYTHONPATH=str(next(home.glob("**/ledpanel/tm1637.py")).parents[1]),
                              LD_LIBRARY_PATH=str(next(home.glob("**/libledpanel.so.1")).parent))
    assert_lights_a_panel(system, sys.executable, home)
