"""What scripts/install accepts, on a machine that small stand-ins make look like a board."""

import os
import re

import pytest

from support.harness import SOURCE, run

NAMES = ["ledpanel", "libledpanel1", "libledpanel-dev", "python3-ledpanel", "ledpanel-mqtt"]


def make_packages(directory, version, arch):
    for name in NAMES:
        own = "all" if name.startswith("python") else arch
        (directory / "tree/DEBIAN").mkdir(parents=True, exist_ok=True)
        (directory / "tree/DEBIAN/control").write_text(
            f"Package: {name}\nVersion: {version}\nArchitecture: {own}\n")
        run("dpkg-deb", "--build", directory / "tree", directory / f"{name}_{version}_{own}.deb")


def stand_ins(directory, **scripts):
    (directory / "bin").mkdir()
    for name, script in scripts.items():
        (directory / "bin" / name.replace("_", "-")).write_text(f"#!/bin/sh\n{script}\n")
        (directory / "bin" / name.replace("_", "-")).chmod(0o755)
    return {**os.environ, "PATH": f"{directory}/bin:{os.environ['PATH']}"}


def install(directory, arch, processor, system, *options, installed="none"):
    """Returns the files that apt was given, and what was said."""
    (directory / "os-release").write_text("ID={}\nVERSION_CODENAME={}\n".format(*system.split(".")))
    environment = stand_ins(
        directory, uname=f"echo {processor}", sudo='exec "$@"', usermod=":",
        apt_get=f'echo "$@" >{directory}/asked',
        dpkg_query=f'[ "$4" = {installed} ] && echo install ok installed',
        dpkg=f'[ "$1" = --print-architecture ] && echo {arch} || exec /usr/bin/dpkg "$@"')
    said = run(SOURCE / "scripts/install", "--from", directory, *options, status=None,
               env={**environment, "OS_RELEASE": f"{directory}/os-release"}).stderr
    asked = (directory / "asked").read_text() if (directory / "asked").exists() else ""
    return re.findall(r"[^/ ]+\.deb", asked), said


@pytest.mark.parametrize("built, board, words", [
    ("arm64", ("armhf", "aarch64", "raspbian.trixie"), "is for arm64, and this system is armhf"),
    ("arm64", ("arm64", "aarch64", "debian.bookworm"), "trixie, and this system is bookworm"),
    ("armhf", ("armhf", "armv6l", "raspbian.trixie"), "this board has an ARMv6"),
])
def test_packages_for_another_machine_are_refused_before_anything_changes(tmp_path, built, board,
                                                                          words):
    make_packages(tmp_path, "0.3.0+debian.trixie", built)
    files, said = install(tmp_path, *board)
    assert files == [] and words in said and "Nothing was changed" in said


@pytest.mark.parametrize("board, version", [
    (("armhf", "armv7l", "raspbian.trixie"), "0.4.0+debian.trixie"),
    (("armhf", "armv6l", "raspbian.trixie"), "0.3.0+raspbian.trixie"),
    (("armhf", "armv7l", "debian.bookworm"), "0.2.0"),
])
def test_the_newest_set_that_suits_is_taken(tmp_path, board, version):
    for other in ("0.2.0", "0.3.0+raspbian.trixie", "0.4.0+debian.trixie"):
        make_packages(tmp_path, other, "armhf")
    make_packages(tmp_path, "0.5.0+debian.trixie", "arm64")
    assert install(tmp_path, *board)[0] == [
        f"ledpanel_{version}_armhf.deb", f"libledpanel1_{version}_armhf.deb",
        f"python3-ledpanel_{version}_all.deb"]


def test_half_a_set_is_refused(tmp_path):
    make_packages(tmp_path, "0.3.0+debian.trixie", "arm64")
    next(tmp_path.glob("libledpanel1_*")).unlink()
    files, said = install(tmp_path, "arm64", "aarch64", "debian.trixie")
    assert files == [] and "libledpanel1_0.3.0+debian.trixie_arm64.deb is missing" in said


@pytest.mark.parametrize("options, installed", [(["--mqtt"], "none"), ([], "ledpanel-mqtt")])
def test_the_bridge_is_installed_on_request_and_then_upgraded(tmp_path, options, installed):
    make_packages(tmp_path, "0.4.0+debian.trixie", "arm64")
    files, _ = install(tmp_path, "arm64", "aarch64", "debian.trixie", *options, installed=installed)
    assert "ledpanel-mqtt_0.4.0+debian.trixie_arm64.deb" in files


def test_only_the_bridge_needs_the_libraries_for_mqtt(tmp_path):
    (tmp_path / "status").touch()
    for profiles, is_needed in [("nocheck", True), ("nocheck,pkg.ledpanel.nomqtt", False)]:
        unmet = run("dpkg-checkbuilddeps", f"--admindir={tmp_path}", "-P", profiles, cwd=SOURCE,
                    status=1).stderr
        assert ("mosquitto" in unmet, "cjson" in unmet) == (is_needed, is_needed)


@pytest.mark.parametrize("tool", ["pkgconf", "pkg-config"])
def test_either_name_of_pkg_config_serves(tmp_path, tool):
    (tmp_path / "status").write_text(
        f"Package: {tool}\nStatus: install ok installed\nVersion: 1\nArchitecture: all\n")
    unmet = run("dpkg-checkbuilddeps", f"--admindir={tmp_path}", cwd=SOURCE, status=None).stderr
    assert "meson" in unmet and "pkg" not in unmet.rpartition("dependencies:")[2]

    environment = stand_ins(tmp_path, sudo='exec "$@"', apt_get='echo "$@"',
                            dpkg_query=f'exec /usr/bin/dpkg-query --admindir={tmp_path} "$@"')
    asked = run("bash", "-c", '. scripts/lib/packages.sh; need_packages "${build_packages[@]}"',
                cwd=SOURCE, env=environment).stderr
    assert "meson" in asked and "pkg" not in asked
