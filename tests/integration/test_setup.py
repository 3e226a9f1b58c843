"""A scripted user at a terminal, who looks at a simulated panel that is wired its own way."""

import itertools
import json
import re
import signal
import subprocess

import pytest

from support.files import files_of, write
from support.harness import LEDPANELCTL, SOURCE, eventually, read_until, run, section
from support.trees import GXL, blob, i2c, spi, write_directory
from support.users import CLOCK_MODULE, SEVEN, Owner, converse, on_a_raspberry_pi, shuffled_board


def test_a_ready_module(system):
    owner = on_a_raspberry_pi(system)
    assert owner.run_setup() == 0, owner.said
    assert owner.n_answers <= 5 and owner.sees_a_clock()
    assert re.search(r"16 +GPIO23 --- CLK", owner.said) and "VCC --- 3.3 V   1" in owner.said
    assert "module = tm1637-clock" in (system.directory / "ledpaneld.conf.d/front.conf").read_text()
    assert system.config.read_text() == ""


def test_a_box_with_a_full_description(system):
    system.start("")
    write(system, "etc/modprobe.d/vfd.conf", b"options openvfd vfd_gpio_clk=0,76,0 "
          b"vfd_gpio_dat=0,75,0 vfd_gpio_stb=1,4,0 vfd_chars=4,3,0,1,2 vfd_dot_bits=0,1,2,3,4,5,6 "
          b"vfd_display_type=1,0,0,0")
    board = {f"{digit + 1}{segment}": [f"grid{grid}/seg{seg}"]
             for digit, grid in enumerate([4, 1, 2, 3])
             for segment, seg in zip(SEVEN, [4, 5, 6, 1, 2, 3, 7])} | {"2colon": ["grid5/seg5"]}
    owner = Owner(system, board, {"chip": "fd628"})
    assert owner.run_setup() == 0, owner.said
    assert owner.n_answers <= 3 and owner.sees_a_clock()
    assert owner.panel["Settings"]["speed"] == "100kHz"


@pytest.mark.parametrize("source, truth, grids", [
    (b"GPIOs 0-99, x, gpio1:\n gpio-3 (vfd) out hi\n gpio-9 (vfd) out hi\n",
     {"chip": "fd6551", "clk": "gpio1:9"}, range(0, 5)),
    (blob(GXL + "vfd { leds_clk = <&gpio 1 0>; leds_dat = <&gpio 2 0>; leds_stb = <&gpio 3 0>; };"),
     {"chip": "fd628"}, range(1, 8)),
    (blob(GXL + spi("fdhisi,fd628", "tm16xx,digits = [00 01 02 03]; "
                    "tm16xx,segment-mapping = [00 01 02 03 04 05 06];")),
     {"chip": "fd628"}, range(1, 8)),
], ids=["listing", "pins", "wrong-wiring"])
def test_a_box_whose_wiring_must_be_found_out(system, source, truth, grids):
    system.start("")
    write(system, "source", source)
    owner = Owner(system, shuffled_board(1, grids, range(1, 8), SEVEN[:7], False), truth)
    assert owner.run_setup(system.directory / "source") == 0, owner.said
    assert owner.n_answers <= 26 and owner.sees_a_clock()


@pytest.mark.parametrize("places, n_questions", [([0, 1, 2, 3], 1), ([3, 2, 1, 0], 2)])
def test_digit_nodes_are_tried_in_their_own_order_after_that_of_their_reg(system, places,
                                                                          n_questions):
    system.start("")
    nodes = "".join(f"digit@{place} {{ reg = <{place}>; segments = <"
                    + " ".join(f"{grid} {seg}" for seg in range(7)) + ">; };"
                    for grid, place in enumerate(places))
    write(system, "source", blob(GXL + spi("fdhisi,fd628", f"""digits {{ {nodes} }};
        leds {{ led {{ reg = <1 7>; function = "colon"; }}; }};""")))
    owner = Owner(system, CLOCK_MODULE, {"chip": "fd628"})
    assert owner.run_setup(system.directory / "source") == 0, owner.said
    assert owner.said.count("Does the panel show") == n_questions and owner.sees_a_clock()
    assert ("Armbian's" in owner.said) == (n_questions == 2)
    assert "Armbian" not in (system.directory / "ledpaneld.conf.d/front.conf").read_text()


def test_a_chip_whose_pins_do_not_fit_the_usual_digits(system):
    """A TM1618 has SEG1 to SEG5 and SEG12 to SEG14."""
    system.start("")
    board = shuffled_board(1, range(1, 5), [1, 2, 3, 4, 5, 12, 13], SEVEN[:7], False)
    board["2colon"] = ["grid2/seg14"]
    owner = Owner(system, board, {"chip": "tm1618"}, yours="tm1618", Which="GPIO1 GPIO2 GPIO3")
    assert owner.run_setup() == 0, owner.said
    assert "seven consecutive pins" not in owner.said and owner.sees_a_clock()


def test_no_line_moves_before_the_user_agrees(system):
    owner = on_a_raspberry_pi(system, send="n")
    assert owner.run_setup() == 1 and "nothing was changed" in owner.said
    assert "Panel front" not in system.log()


def test_an_old_panel_is_replaced_only_after_asking_and_a_copy_is_kept(system):
    old = section("aip1637", "idle = text 1") + section("aip1640", name="side", line=5)
    owner = on_a_raspberry_pi(system, old)
    system.config.chmod(0o640)
    assert owner.run_setup() == 0 and "again? Its" in owner.said
    assert system.config.stat().st_mode & 0o777 == 0o640
    assert (system.directory / "ledpaneld.conf.old1").read_text() == old
    assert f"Changed {system.config}, and kept a copy as {system.config}.old1." in owner.said
    assert owner.sees_a_clock() and system.panel("side")["State"] == "online"
    assert owner.run_setup() == 0 and owner.sees_a_clock()


@pytest.mark.parametrize("end", ["ctrl-c", "hang-up", "kill"])
def test_an_interruption_leaves_everything_as_it_was(system, state, end):
    owner = on_a_raspberry_pi(system, section("tm1640-16digit"))
    owner.panel.ShowSegments([0x06] * 16, layer="mine")
    owner.panel["Brightness"] = 1
    before = files_of(system)
    assert owner.run_setup(stop_at="Does the panel show") is None
    assert owner.panel["Chip"] == "tm1637"
    if end == "ctrl-c":
        owner.keyboard.write(b"\3")
    elif end == "kill":
        owner.client.send_signal(signal.SIGKILL)
    if end != "hang-up":
        owner.client.wait(30)
    owner.keyboard.close()
    eventually(lambda: owner.panel["Chip"] == "tm1640")
    assert (owner.panel.reads(), owner.panel["Level"]) == ("1" * 16, 1)
    assert files_of(system) == before


def test_a_second_module_gets_lines_of_its_own(system):
    owner = on_a_raspberry_pi(system, section("tm1637-clock", line=23), again="n", show="y")
    assert owner.run_setup() == 0, owner.said
    assert "CLK --- GPIO17" in owner.said and system.panel("front-2")["State"] == "online"


@pytest.mark.parametrize("words", [(), ("My-Clock",)], ids=["menu", "named"])
def test_a_users_own_module_is_offered_and_completed(system, words):
    modules = system.directory / "ledpanel/modules"
    modules.mkdir(parents=True)
    (modules / "my-clock.conf").write_text(
        "# From my drawer\nChip = GN1637 # not a tm1638\n"
        "segments = seg1..seg7\ncolon.2 = grid2/seg8")
    (modules / "tm1637-6digit.conf").write_text("digits = 6\n")
    system.start("")
    owner = Owner(system, CLOCK_MODULE, {"chip": "GN1637"}, yours="18", Which="GPIO1 GPIO2")
    assert owner.run_setup(*words) == 0, owner.said
    menu = "8x8 dots, on an HT16K33\r\n  18  my-clock               From my"
    assert (menu in owner.said) != bool(words)
    assert system.panel("front")["Settings"]["module"] == "my-clock"
    offered = run(LEDPANELCTL, "--complete", "--config", system.config, "setup", "").stdout.split()
    assert offered[:3] == [":files", "tm1637-clock", "tm1637-decimal"] and offered[-1] == "my-clock"
    assert "tm1637-6digit" not in offered
    assert owner.run_setup("tm1637-6digit") == 1 and "nor a module that names" in owner.said


@pytest.mark.parametrize("files, words, again, order, written", [
    ({"front": "front"}, [], "n", ["front", "front-2"], "front_2"),
    ({"front": "front"}, ["-p", "aux"], "n", ["front", "aux"], "front_aux"),
    ({"front": "front"}, ["-p", "rear"], "n", ["front", "rear"], "rear"),
    ({"a": "main", "b": "", "b_2": ""}, ["-p", "b"], "n", ["main", "b"], "b_3"),
    ({"": "front side"}, [], "y", ["front", "side"], ""),
    ({"": "side", "box": "front back"}, ["-p", "FRONT"], "y", ["side", "front", "back"], "box"),
])
def test_the_first_panel_stays_first(system, files, words, again, order, written):
    def path(stem):
        return f"ledpaneld.conf.d/{stem}.conf" if stem else "ledpaneld.conf"
    owner, lines = on_a_raspberry_pi(system, again=again, show="y"), iter(range(10, 16, 2))
    for stem, names in files.items():
        write(system, path(stem), "".join(section("aip1637", name=name, line=next(lines))
                                          for name in names.split()).encode())
    assert owner.run_setup(*words) == 0, owner.said
    assert [panel["name"] for panel in json.loads(system.ctl("--json", "list").stdout)] == order
    assert "]\nmodule = tm1637-clock\nclk" in (system.directory / path(written)).read_text()


@pytest.mark.parametrize("words", [[], ["-p", "Front"]])
def test_commands_that_hold_a_layer_outlast_an_interrupted_setup(system, state, words):
    owner = on_a_raspberry_pi(system, section("aip1637"))
    holder = system.spawn_ctl("text", "12", "--bound")
    waiter = system.spawn_ctl("timer", "1h", "--wait", "--layer", "egg", "--priority", "-1")
    eventually(lambda: len(owner.panel.layers()) == 2)
    assert owner.run_setup(*words, stop_at="Does the panel show") is None
    owner.keyboard.write(b"\3")
    eventually(lambda: owner.panel["Chip"] == "aip1637")
    owner.keyboard.close()
    assert owner.panel.reads() == "12__" and holder.poll() is None
    system.ctl("timer", "add", "-2h", "--layer", "egg")
    assert waiter.wait(30) == 0


def test_a_panel_that_is_set_up_again_stays_beneath_its_comment(system):
    rear = "# The rear one\n  " + section("aip1640", name="front-2", line=5)
    old = "# Mine\n" + section("aip1637", name="“Front”")
    owner = on_a_raspberry_pi(system, old + rear)
    owner.panel = system.panel("Front")
    assert owner.run_setup("tm1637-clock") == 0, owner.said
    text = system.config.read_text()
    assert text.startswith("# Mine\n[panel Front]\n") and text.endswith("#dio = GPIO2\n" + rear)


def test_nothing_is_changed_if_the_daemon_refuses_the_result(system):
    owner = on_a_raspberry_pi(system, section("aip1637"))
    before = files_of(system)

    def spoil_and_reply(question, reply=owner.reply):
        if "Does the panel show" in question:
            write(system, "ledpaneld.conf.d/typo.conf", b"typo\n")
        return reply(question)
    owner.reply = spoil_and_reply
    assert owner.run_setup() == 1 and "typo.conf:1" in owner.said
    (system.directory / "ledpaneld.conf.d/typo.conf").unlink()
    assert files_of(system) == before and owner.panel["Chip"] == "aip1637"


def test_each_wrong_answer_is_explained_and_asked_again(system):
    system.start(section("aip1637", name="other", line=5))
    write(system, "sys/firmware/devicetree/base/model", b"Some Box\0")
    said = converse(system, "99|TM1637|1|GPIO1|GPIO1 GPIO2 GPIO3|GPIO1,GPIO6|y|GPIO5 GPIO2|"
                    "perhaps|yes|y|")
    for message in ("This machine: Some Box", "No description of a panel was found",
                    "neither a number from the list", "That chip is used by 1, 2, 3. Choose ",
                    "Please give 2 lines", "GPIO6 belongs to another panel",
                    "This is not safe to use",
                    "Please answer n, or other lines for clk and dio.", "Please answer y or n"):
        assert message in said
    assert {"clk": "GPIO5", "dio": "GPIO2"}.items() <= system.panel("front")["Settings"].items()


@pytest.mark.parametrize("lines, tries", [
    ("GPIO1 GPIO2", ["tm1637", "tm1650", "fd6551", "fd655", "fd650", "tm1640",
                     "tm1637 without reading from it", "hbs658 without reading from it"]),
    ("GPIO1 GPIO2 GPIO3", ["fd628", "tm1638", "fd628 without reading from it",
                           "tm1638 without reading from it"]),
])
def test_each_chip_is_tried_once_on_unknown_lines(system, lines, tries):
    system.start("")
    last = len(list(SOURCE.glob("config/modules/*.conf"))) + 1
    said = converse(system, f"{last}|a|a b c d|{lines}|y|" + "n|" * len(tries), status=1)
    assert re.findall(r"Trying (.*?)\. Is", said) == tries
    assert said.count("Please give 2 or 3 lines") == 2 and "Nothing lit the panel" in said
    assert system.ctl("list").stdout == ""


def test_a_module_that_does_not_answer_may_be_tried_again(system):
    panel = system.start(section("tm1637-clock"))
    panel.Inject("stuck-low", 0)
    said = converse(system, "y|GPIO1 GPIO2|y|y|n|" + "n|" * 8, "tm1637-clock", status=1)
    assert said.count("is stuck low") == 2 and said.count("Try the same settings again") == 2
    assert "Setup will now detect the chip" in said


def test_a_file_that_cannot_be_written_changes_nothing(system):
    system.start("")
    write(system, "ledpaneld.conf.d", b"")
    said = converse(system, "GPIO1 GPIO2|y|y|", "tm1637-clock", status=1)
    assert "cannot write" in said and "nothing was changed" in said
    assert system.ctl("list").stdout == ""


def test_a_panel_that_is_set_up_again_shows_the_time_whatever_it_was_told_before(system, state):
    panel = system.start(section("tm1637-clock"))
    panel.ShowText("1", layer="old", priority=3)
    panel["Enabled"] = False
    converse(system, "y|GPIO1 GPIO2|y|y|", "tm1637-clock")
    assert panel.layers() == [] and panel["DisplayOn"] and ":" in panel.reads()


def test_a_signal_waits_until_the_daemon_has_the_new_file_which_anyone_may_read(system):
    system.start("")
    client = system.spawn_ctl("setup", "--config", system.config, "tm1637-clock", umask=0o077,
                              stderr=subprocess.STDOUT)
    print("GPIO1 GPIO2\ny", file=client.stdin, flush=True)
    read_until(client.stdout, "12:34? (y/n) ")
    path = system.directory / "ledpaneld.conf.d/front.conf"
    with system.paused():
        print("y", file=client.stdin, flush=True)
        eventually(path.exists)
        client.terminate()
    assert client.stdout.read() == f"Wrote {path}.\n" and client.wait() == -signal.SIGTERM
    assert system.panel("front")["Settings"]["idle"] == "clock"
    assert [made.stat().st_mode & 0o777 for made in (path.parent, path)] == [0o755, 0o644]


def test_answers_that_setup_does_not_need_are_left_for_the_next_command(system):
    system.start("")
    result = run("sh", "-c", 'ledpanelctl --user setup --config "$0" tm1637-clock >&2; cat',
                 system.config, env=system.environment, input="GPIO1 GPIO2\ny\ny\nrest\n")
    assert result.stdout == "rest\n"


@pytest.mark.parametrize("offsets", [(3, 9), (3, 5, 9)])
def test_lines_that_a_listing_does_not_tell_apart_are_tried_in_every_order(system, offsets):
    system.start("")
    write(system, "listing", ("GPIOs 0-99, x, gpio1:\n" + "".join(
        f" gpio-{offset} (vfd) out hi\n" for offset in offsets)).encode())
    client = system.spawn_ctl("setup", "--config", system.config, system.directory / "listing",
                              stderr=subprocess.STDOUT)
    orders, tried, reply = sorted(itertools.permutations(offsets)), [], "y"
    for _ in range(len(orders) + 1):
        print(reply, file=client.stdin, flush=True)
        said, reply = read_until(client.stdout, "now? (y/n) "), "n"
        settings = system.panel("front")["Settings"]
        assert f"with its clock on {settings['clk']}." in said and "● grid" in said
        tried.append((settings["chip"], tuple(int(settings[role].split(":")[1])
                                              for role in ("clk", "dio", "stb")[:len(offsets)])))
    *first, (next_chip, _) = tried
    assert sorted(first) == [(first[0][0], order) for order in orders] and next_chip != first[0][0]


def test_a_chip_that_could_answer_and_does_not_costs_no_question(system):
    system.start(section("gn1637")).Inject("unplug", 0)
    said = converse(system, "y|gn1637|GPIO1 GPIO2|y|n|n|n|", status=1)
    assert re.findall(r"Trying (.*?)\. Is", said)[0] == "tm1650"


def test_a_bus_that_cannot_answer_is_never_read(system):
    system.start("")
    tree = system.directory / "sys/firmware/devicetree/base"
    write_directory(tree, GXL + spi("fdhisi,fd628", ""))
    write(system, "dev/spidev2.0", b"")
    (device := system.directory / "sys/bus/spi/devices/spi2.0").mkdir(parents=True)
    (device / "of_node").symlink_to(tree / "spi/display@0")
    assert re.findall(r"Trying (.*?)\. Is", converse(system, "y|n|n|", status=1)) == [
        "fd628 without reading from it", "tm1638 without reading from it"]


def test_the_address_that_a_tree_gives_is_used(system):
    system.start("")
    write(system, "tree", blob(GXL + i2c("holtek,ht16k33", "").replace("<0x24>", "<0x72>")))
    converse(system, "y|y||1|||||||a|b|c|d|e|f|g" + "|" * 10 + "y|", system.directory / "tree")
    assert system.panel("front")["Settings"]["address"] == "0x72"
