"""A scripted user looks at a simulated board with shuffled wiring, and answers identify."""

import itertools
import random
import re
import subprocess

import pytest

from support.harness import eventually, read_until, section
from support.users import SEVEN, User, shuffled_board

FOURTEEN = "a b c d e f g1 g2 h i j k l m".split()
PROMPT = re.compile(r"(What is lit\?|Is any of (\S+) lit\? \(y/n\)|no more\.|skips it\)) $")


def interview(system, user):
    client = system.spawn_ctl("identify", stderr=subprocess.PIPE)
    said = ""
    while character := client.stderr.read(1):
        said += character
        if prompt := PROMPT.search(said):
            said = ""
            if (answer := user.answer(prompt)) is not None:
                print(answer, file=client.stdin, flush=True)
    assert client.wait() == 0, said
    return client.stdout.read()


def assert_configuration_is_true(system, config, board, segments):
    system.stop()
    panel = system.start(config)
    bits = {**{name: bit for bit, name in enumerate(segments)}, "colon": 31}
    for part, leds in board.items():
        masks = [0] * 4
        if part[0].isdigit():
            masks[int(part[0]) - 1] = 1 << bits[part[1:]]
        panel.ShowSegments(masks)
        for name in panel["Indicators"]:
            panel.SetIndicator(name, "on" if name == part else "off")
        assert set(panel["ShownLeds"]) == set(leds), part
    return panel


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("chip, grids, segs, segments, digits_on_segs, most_answers", [
    ("aip1637", range(1, 7), range(1, 9), SEVEN, False, 14),
    ("fd628", range(1, 8), range(1, 11), SEVEN[:7], True, 20),
    ("aip1623", range(1, 5), range(1, 15), FOURTEEN, False, 21),
], ids=["aip1637", "fd628-transposed", "aip1623-14"])
def test_shuffled_wiring_is_found(system, seed, chip, grids, segs, segments, digits_on_segs,
                                  most_answers):
    board = shuffled_board(seed, grids, segs, segments, digits_on_segs)
    keys = {"power": f"k1/ks{seed + 1}", "menu": f"k2/ks{8 - seed}"}
    user = User(system.start(section(chip, "keys = all")), board, keys)
    config = interview(system, user)
    assert user.n_answers <= most_answers
    panel = assert_configuration_is_true(system, config, board, segments)
    assert {name: panel["Settings"][f"key.{name}"] for name in keys} == keys


def test_lcd_glass_is_found(system):
    leds = [f"com{com}/seg{seg}" for com, seg in itertools.product(range(4), range(3, 12))]
    random.Random(1).shuffle(leds)
    parts = [digit + segment for digit in "1234" for segment in SEVEN] + ["fan"]
    board = {part: [led] for part, led in zip(parts, leds)}
    config = interview(system, User(system.start(section("aip1721")), board, {}))
    assert_configuration_is_true(system, config, board, SEVEN)


def test_an_interview_cut_short_prints_nothing(system):
    system.start(section("aip1637"))
    result = system.ctl("identify", input="1\n2?\n", status=1)
    assert "Not accepted" in result.stderr and "the input ended" in result.stderr
    assert not result.stdout


def test_one_slip_costs_one_answer(system):
    system.start(section("aip1637"))
    answers = "1|2 :|3|4|||a|b|c|c|e|f|g|:|10|d|"
    result = system.ctl("identify", input=answers.replace("|", "\n"))
    assert "1d is in your answer to 1, but every LED is lit in two questions" in result.stderr
    assert "segments = seg1 seg2 seg3 seg4 seg5 seg6 seg7\n" in result.stdout
    assert "colon.2 = grid2/seg8" in result.stdout


def test_every_key_that_is_not_found_out_is_kept(system):
    kept = ['idle = text "a  # b"', "on-stop = keep", "blink-colon = yes", "glyph.a = A a b",
            "key.ok = k1/ks1 KEY_OK", """action.ok = run echo "#" 'b' # c""",
            "page.a = manual text x", 'value.m = client start "heart rate"',
            'condition.c = m = "salt  and pepper" until m = "a or b"']
    panel = system.start(section("aip1637", "digits = 4", "indicator.lan = grid6/seg1 link:eth*",
                                 *kept), "--no-uinput")
    before = panel["Settings"]
    board = {f"{digit}{segment}": [f"grid{5 - digit}/seg{i + 1}"] for digit in range(1, 5)
             for i, segment in enumerate(SEVEN)}
    system.reload(interview(system, User(panel, {**board, "lan": ["grid5/seg2"]}, {})))
    after = panel["Settings"]
    assert after["indicator.lan"] == "grid5/seg2 link:eth*"
    for key in (line.split(" = ")[0] for line in kept):
        assert after[key] == before[key]


def test_a_dot_matrix_is_learnt(system):
    class MatrixUser(User):
        def describe(self):
            return " ".join(line for line, leds in self.board.items()
                            if set(leds) <= set(self.panel["ShownLeds"]))

    chance = random.Random(1)
    segs, grids = chance.sample(range(1, 9), 8), chance.sample(range(1, 17), 7)
    board = {f"column {i + 1}": [f"grid{grid}/seg{seg}" for grid in grids]
             for i, seg in enumerate(segs)}
    board.update({f"row{i + 1}": [f"grid{grid}/seg{seg}" for seg in segs]
                  for i, grid in enumerate(grids)})
    panel = system.start(section("aip1640", "digits = none"))
    system.reload(interview(system, MatrixUser(panel, board, {})))
    panel.ShowSegments([0, 0, 1 << 4])
    assert (panel["Digits"], panel["Rows"]) == (8, 7)
    assert panel["ShownLeds"] == [f"grid{grids[4]}/seg{segs[2]}"]


def answer(system, answers, status=0):
    return system.ctl("identify", input=answers.replace("|", "\n"), status=status)


def test_answers_that_cannot_be_are_explained(system):
    system.start(section("aip1637"))
    for answers, message in [
        ("0|", "digits are numbered from 1"), ("33a|", "digits are numbered from 1"),
        ("1z|", "'z' is not a segment"),
        ("row 0|", "rows and columns are numbered"), ("col|", "rows and columns are numbered"),
        ("wi.fi|", "wi.fi"), (" ".join(f"x{i}" for i in range(33)) + "|", "at most 32 icons"),
        ("|" * 15, "No LED was found"),
        ("1 2||||||a|b|c|d|e|f|g|||",
         "According to your answers to 1, 7, 1a is the same LED as 2a"),
        ("1 wifi||||||a wifi|b|c|d|e|f|g|||", "wifi is the same LED as 1a"),
        ("row1|" + "|" * 14, "must have both rows and columns"),
        ("row1 1||||||col1|||||||||", "and no digits"),
        ("row1|row3|||||col1|||||||||", "Row 2 is in none of your answers"),
        ("row1|col1|||||col1|col2||||||||", "Column 1 in answer 2 contradicts"),
    ]:
        result = answer(system, answers, status=1)
        assert message in result.stderr and not result.stdout, answers
    system.ctl("off")
    assert "the display is off" in answer(system, "", status=1).stderr


def test_every_way_to_say_it_and_going_back(system):
    system.start(section("aip1637"))
    text = answer(system, "back|9|BACK|Digit 1|2, and 2.|none|nothing|-|usb|segment a|1b 2b|"
                  "1cd 2c|1d 2d|e|f|g usb|dp|9|1c 2c|").stdout
    assert "digits = grid1 grid2\nsegments = seg1 seg2 seg3 seg4 seg5 seg6 seg7 seg8\n" in text
    assert "indicator.usb = grid6/seg7 block:sd*" in text


def test_plain_words_are_no_icons_and_a_simulated_panel_is_drawn(system):
    system.start(section("aip1637"))
    result = answer(system, "help|all of digit 1|No|yes|nothing is lit|n|?|||a|b|c|d|e|f|g||")
    assert "digits = grid1\n" in result.stdout and "indicator" not in result.stdout
    assert result.stderr.count("Type what you see") == 4 and "█" not in result.stdout
    assert result.stderr.split("[1/14]")[0].count("█") == 6


@pytest.mark.parametrize("module, chips, pins", [
    ("max7219-8digit", "chain = 2", "digits = dig1\nsegments = seg1 seg2"),
    ("ht16k33-clock", "address = 0x71 0x70", "digits = com1\nsegments = row0 row1")])
def test_several_chips_are_asked_about_as_one(system, module, chips, pins):
    system.start(section(module, chips))
    result = answer(system, "|1|||||||a|b|c|d|e|f|g" + "|" * 10)
    assert "leftmost" in result.stderr and chips in result.stdout and pins in result.stdout
    system.reload(section(module, chips, "rotate = 180"))
    assert "remove the setting first" in answer(system, "", status=1).stderr
    system.reload(section(module, "rotate = 180"))
    assert "leftmost" not in answer(system, "|1|||||||a|b|c|d|e|f|g" + "|" * 10).stderr


def test_a_matrix_is_found(system):
    system.start(section("aip1637"))
    assert "columns = grid2 grid1\nrows = seg1 seg3\n" in answer(
        system, "column 2|col1|||||row 1||row2||||||").stdout


def test_an_icon_on_several_pins_is_asked_about_led_by_led(system):
    board = {f"{digit}{segment}": [f"grid{digit}/seg{i + 1}"] for digit in range(1, 5)
             for i, segment in enumerate(SEVEN)} | {"fan": ["grid5/seg1", "grid6/seg2"]}
    config = interview(system, User(system.start(section("aip1637")), board, {}))
    assert "indicator.fan = grid5/seg1+grid6/seg2\n" in config


def test_each_key_gets_one_good_name(system):
    panel = system.start(section("aip1637", "keys = all", "key.old = k1/ks1",
                                 "key.b = k1/ks5", "key.kept = k1/ks6", "action.k2/ks8 = toggle"))
    client = system.spawn_ctl("identify", stderr=subprocess.PIPE)

    def reply_to(prompt, reply=None):
        said = read_until(client.stderr, prompt)
        print(reply or "", file=client.stdin, end="", flush=True)
        return said

    def press(key, *names):
        reply_to("no more. ")
        panel.SetKey(key, True)
        said = "".join(reply_to("skips it) ", name + "\n") for name in names)
        said = said or reply_to("already has a name.")
        panel.SetKey(key, False)
        eventually(lambda: not panel["Pressed"])
        return said
    reply_to("lit? ", "1||||||a|b|c|d|e|f|g||".replace("|", "\n"))
    assert "Not accepted" in press("old", "a.b", "a")
    press("old")
    assert "Another key already has that name" in press("k1/ks2", "A", "b")
    press("k1/ks3", "")
    reply_to("no more. ", "\n")
    assert [line for line in client.stdout.read().splitlines() if line.startswith("key")] == [
        "keys = all", "key.kept = k1/ks6", "key.a = k1/ks1", "key.b = k1/ks2"]


def test_a_corrected_answer_leaves_no_trace(system):
    system.start(section("aip1637"))
    plain = answer(system, "1 colon||||||a|b|c|d|e|f|g|colon|").stdout
    assert plain.endswith("seg7\ncolon.1 = grid1/seg8\n")
    for slip in ("1 2 fan", "1 1h row2 col3"):
        assert answer(system, slip + "||||||a|b|c|d|e|f|g|colon|1|1 colon|").stdout == plain
    assert answer(system, "col1 row1|||||||row1|||||||1|col1|").stdout.endswith(
        "columns = grid1\nrows = seg2\n")


def test_a_part_that_was_seen_only_once_may_be_left_out(system):
    system.start(section("aip1637"))
    answers = "1|fan|||||a|b|c|d|e|f|g||"
    result = answer(system, answers + "|")
    assert "Enter to leave these out" in result.stderr and "indicator" not in result.stdout
    assert "add 'keys = all' to its configuration" in result.stderr
    assert not answer(system, answers, status=1).stdout
    told = answer(system, "|" * 15, status=1).stderr
    assert told.count("Enter to give up") == 1 and "input ended" not in told


def test_icons_alone_and_a_fourteen_segment_digit_alone(system):
    system.start(section("aip1637"))
    assert answer(system, "fan||||||fan||||||||").stdout.endswith(
        "digits = none\nindicator.fan = grid1/seg1\n")
    system.reload(answer(system, "1a 1m||||||1a|1m|||||||").stdout)
    assert system.status()["kind"] == "14-segment"


def test_the_questions_cover_every_layer_and_leave_none_behind(system):
    panel = system.start(section("aip1637", "keys = all"))
    panel.ShowText("8888")
    panel.ShowText("8888", layer="alarm", priority=1000)
    client = system.spawn("sh", "-c", "ledpanelctl --user identify; cat", stderr=subprocess.PIPE)
    read_until(client.stderr, "lit? ")
    assert panel["ShownLeds"] == [f"grid1/seg{seg}" for seg in range(1, 9)]
    text = client.communicate("1||||||a|b|c|d|e|f|g|||rest".replace("|", "\n"))[0]
    assert text.endswith("seg7\nrest") and "keys" not in text
    eventually(lambda: panel.layers() == ["alarm", "default"])
