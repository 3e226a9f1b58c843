// SPDX-License-Identifier: MIT
/* All other tests rely on the models, so each rule is shown to detect a host that violates it. */
#include "sim/model/model.h"
#include "unit.h"

/* A host of the test's own. Times are in nanoseconds, and 0 is a generous default. */
struct habits {
    unsigned high, low, setup, hold, strobe_high, clock_to_strobe, sample_after, n_chips;
    bool push_pull, one_call;
};

static struct model model;
static struct habits host;
static uint64_t now;
static bool has_strobe;

static void drive(enum model_pin_id pin, bool level, unsigned after_ns)
{
    now += after_ns;
    model_drive(&model, BIT(pin), level ? BIT(pin) : 0, now);
}

/* From CLK high to CLK high. */
static bool clock_bit(bool level)
{
    unsigned high = host.high ?: 6000, low = host.low ?: 6000, setup = host.setup ?: low / 2;

    if (host.hold)
        drive(MODEL_DIO, level, host.hold);
    now += high - host.hold;
    model_drive(&model, BIT(MODEL_CLK) | (host.one_call ? BIT(MODEL_DIO) : 0),
                level ? BIT(MODEL_DIO) : 0, now);
    if (host.sample_after)
        model_sample(&model, MODEL_DIO, now + host.sample_after);
    drive(MODEL_DIO, level, low - setup);
    drive(MODEL_CLK, true, setup);
    return model_sample(&model, MODEL_DIO, now);
}

static uint8_t clock_byte(unsigned byte, unsigned n_bits)
{
    unsigned answer = 0;

    for (unsigned i = 0; i < n_bits; i++) {
        unsigned place = model.type->msb_first ? 7 - i : i;
        answer |= clock_bit(byte >> place & 1) << place;
    }
    if (model.type->acks && n_bits == 8)
        clock_bit(true);
    return answer;
}

static void end_frame(void)
{
    if (!has_strobe)
        clock_bit(false);
    drive(has_strobe ? MODEL_STB : MODEL_DIO, true, host.clock_to_strobe ?: 6000);
}

/* Bytes are in hexadecimal. "|" separates frames, "r" reads a byte, and "h" is half a byte. */
static uint8_t play(const char *script)
{
    uint8_t answer = 0;

    for (bool starting = true; *script; script += strspn(script, " ")) {
        if (starting)
            drive(has_strobe ? MODEL_STB : MODEL_DIO, false, host.strobe_high ?: 6000);
        starting = *script == '|';
        if (starting)
            end_frame();
        else if (*script == 'r' || *script == 'h')
            answer = clock_byte(0xFF, *script == 'r' ? 8 : 4);
        else
            clock_byte(strtoul(script, NULL, 16), 8);
        script += strcspn(script, " ");
    }
    end_frame();
    model_advance(&model, now += 1000);
    return answer;
}

static void power_up(const char *chip, struct habits habits)
{
    model_init(&model, model_type_find(chip));
    model.pins[MODEL_CLK].push_pull = model.pins[MODEL_STB].push_pull = true;
    model.pins[MODEL_DIO].push_pull = habits.push_pull;
    has_strobe = model.type->period_ns <= 1000 && !streq(chip, "aip1640");
    model.n_chips = habits.n_chips ?: 1;
    host = habits;
    now = 1000000;
}

#define SEVEN "00 00 00 00 00 00 00 "
#define THREE_DIGITS "01 00 | 02 00 | 03 00 | "

static const struct offence {
    enum model_rule rule;
    const char *chip, *script;
    struct habits habits;
    const char *lawful_script; /* the nearest thing that is allowed */
    struct habits lawful_habits;
} offences[] = {
    // clang-format off
    {RULE_CLOCK_RATE, "aip1637", "40", {.high = 990, .low = 1000}, "40", {.high = 1000, .low = 1000}},
    {RULE_CLOCK_RATE, "aip1640", "40", {.high = 490, .low = 500}, "40", {.high = 500, .low = 500}},
    {RULE_CLOCK_RATE, "aip1623", "40", {.high = 490, .low = 500}, "40", {.high = 500, .low = 500}},
    {RULE_READ_CLOCK_RATE, "aip1637", "42 r", {.high = 2000, .low = 2000}, "42 r", {.high = 2001, .low = 2000}},
    {RULE_CLOCK_PULSE, "aip1637", "40", {.high = 399}, "40", {.high = 400}},
    {RULE_CLOCK_PULSE, "aip1721", "40", {.low = 399}, "40", {.low = 400}},
    {RULE_SETUP, "aip1640", "40", {.setup = 99}, "40", {.setup = 100}},
    {RULE_HOLD, "aip1623", "40", {.hold = 99}, "40", {.hold = 100}},
    {RULE_READ_WAIT, "aip1623", "42 r", {.high = 999}, "42 r", {.high = 1000}},
    {RULE_READ_WAIT, "tm1638", "42 r", {.high = 1999}, "42 r", {.high = 2000}},
    {RULE_STROBE_PULSE, "aip1623", "40 | 40", {.strobe_high = 999}, "40 | 40", {.strobe_high = 1000}},
    {RULE_CLOCK_TO_STROBE, "aip1721", "40", {.clock_to_strobe = 999}, "40", {.clock_to_strobe = 1000}},
    {RULE_EARLY_SAMPLE, "aip1637", "42 r", {.sample_after = 299}, "42 r", {.sample_after = 300}},
    {RULE_CONTENTION, "aip1637", "C0", {.push_pull = true}, "C0", {0}},
    {RULE_UNORDERED_EDGES, "aip1640", "40", {.one_call = true}, "40", {0}},
    {RULE_CUT_BYTE, "aip1623", "C0 h", {0}, "C0 FF", {0}},
    {RULE_UNKNOWN_COMMAND, "aip1637", "41", {0}, "44", {0}},
    {RULE_UNKNOWN_COMMAND, "aip1640", "42", {0}, "40", {0}},
    {RULE_TEST_MODE, "aip1623", "48", {0}, "40", {0}},
    {RULE_STRAY_DATA, "aip1637", "40 3F", {0}, "C0 3F", {0}},
    {RULE_WRITE_WHILE_READING, "aip1637", "42 r | C0 3F", {0}, "42 r | 40 | C0 3F", {0}},
    {RULE_FIXED_ADDRESS, "aip1640", "44 | C0 3F 06", {0}, "44 | C0 3F | C1 06", {0}},
    {RULE_LONG_BURST, "aip1721", "C0 " SEVEN SEVEN "00", {0}, "C0 " SEVEN SEVEN, {0}},
    {RULE_LONG_READ, "aip1721", "42 r r r r", {0}, "42 r r r", {0}},
    {RULE_LONG_READ, "aip1623", "42 r r r r r r", {0}, "42 r r r r r", {0}},
    {RULE_MODE_CHANGE, "aip1721", "01 | 02", {0}, "01 | 01", {0}},
    {RULE_UNWRITTEN_RAM_SHOWN, "aip1637", "C0 00 00 00 00 | 88", {0}, "C0 00 00 00 00 00 00 | 88", {0}},
    {RULE_CURRENT_LIMIT, "fd655", "48 60", {0}, "48 40", {0}},

    {RULE_CLOCK_PULSE, "max7219", "00 00", {.high = 49}, "00 00", {.high = 50, .low = 50}},
    {RULE_CLOCK_PULSE, "max7219", "00 00", {.low = 49, .setup = 25}, "00 00", {.low = 50}},
    {RULE_SETUP, "max7219", "01 55", {.setup = 24}, "01 55", {.setup = 25}},
    {RULE_STROBE_PULSE, "max7219", "00 00 | 00 00", {.strobe_high = 49}, "00 00 | 00 00", {.strobe_high = 50}},
    {RULE_CUT_BYTE, "max7219", "00 00 h", {0}, "00 00", {0}},
    {RULE_CUT_BYTE, "max7219", "00 00 00", {0}, "00 00 00 00", {0}},
    {RULE_SHORT_CHAIN, "max7219", "00 00", {.n_chips = 2}, "00 00 00 00", {.n_chips = 2}},
    {RULE_UNKNOWN_COMMAND, "max7219", "0D 00", {0}, "0C 00", {0}},
    {RULE_UNKNOWN_COMMAND, "max7219", "0E 00", {0}, "FF 00", {0}},
    {RULE_TEST_MODE, "max7219", "0F 01", {0}, "0F 00", {0}},
    {RULE_FEW_DIGITS, "max7219", THREE_DIGITS "0B 02 | 0C 01", {0}, THREE_DIGITS "04 00 | 0B 03 | 0C 01", {0}},
    {RULE_UNWRITTEN_RAM_SHOWN, "max7219", THREE_DIGITS "0B 03 | 0C 01", {0}, THREE_DIGITS "0B 03 | 0C 00", {0}},

    {RULE_CLOCK_RATE, "ht16k33", "E0 21", {.high = 1199, .low = 1300}, "E0 21", {.high = 1200, .low = 1300}},
    {RULE_CLOCK_PULSE, "ht16k33", "E0 21", {.low = 1299}, "E0 21", {.low = 1300}},
    {RULE_CONDITION_TIME, "ht16k33", "E0 21", {.clock_to_strobe = 599}, "E0 21", {.clock_to_strobe = 600}},
    {RULE_CONDITION_TIME, "ht16k33", "E0 21 | E0 21", {.strobe_high = 1299}, "E0 21 | E0 21", {.strobe_high = 1300}},
    {RULE_OSCILLATOR, "ht16k33", "E0 00 3F", {0}, "E0 21 | E0 00 3F", {0}},
    {RULE_STRAY_DATA, "ht16k33", "E0 21 3F", {0}, "E2 21 3F", {0}},
    {RULE_UNKNOWN_COMMAND, "ht16k33", "E0 31", {0}, "E0 EF", {0}},
    {RULE_UNWRITTEN_RAM_SHOWN, "ht16k33", "E0 21 | E0 00 " SEVEN SEVEN "00 | E0 81", {0}, "E0 21 | E0 00 " SEVEN SEVEN "00 00 | E0 81", {0}},
    // clang-format on
};

static uint32_t broken_rules(void)
{
    uint32_t rules = 0;

    for (unsigned rule = 0; rule < MODEL_RULES; rule++)
        rules |= model.broken[rule] ? BIT(rule) : 0;
    return rules;
}

TEST(each_rule_catches_its_offence_and_no_more)
{
    uint32_t covered = 0;

    for (const struct offence *o = offences; o < offences + ELEMENTSOF(offences); o++) {
        power_up(o->chip, o->habits);
        play(o->script);
        if (broken_rules() != BIT(o->rule))
            fail_msg("%s: broke %X", model_rule_names[o->rule], broken_rules());
        power_up(o->chip, o->lawful_habits);
        play(o->lawful_script);
        if (broken_rules())
            fail_msg("not %s, yet broke %X", model_rule_names[o->rule], broken_rules());
        covered |= BIT(o->rule);
    }
    assert_int_equal(covered, BITS(0, MODEL_RULES - 1));
}

TEST(a_host_that_ignores_the_rise_time_garbles_the_data)
{
    power_up("aip1640", (struct habits){0});
    model.rise_ns = 120000;
    play("C0 3F");
    assert_int_not_equal(model.chip.ram[0], 0x3F);
    assert_true(model.broken[RULE_SETUP]);
}

TEST(ram_is_junk_at_power_up)
{
    power_up("aip1637", (struct habits){0});
    for (unsigned i = 0; i < 6; i++)
        assert_int_not_equal(model.chip.ram[i], 0);
    assert_false(model.chip.on);
}

TEST(aip1637_sends_the_codes_of_its_datasheet)
{
    power_up("aip1637", (struct habits){0});
    assert_int_equal(play("42 r"), 0xFF);
    for (unsigned ks = 1; ks <= 8; ks++) {
        model.keys[1] = BIT(ks);
        assert_int_equal(play("42 r"), 0xF8 - ks);
        model.keys[1] = 0;
        model.keys[2] = BIT(ks);
        assert_int_equal(play("42 r"), 0xF0 - ks);
        model.keys[2] = 0;
    }
}

TEST(key_bits_lie_where_the_datasheets_say)
{
    static const struct {
        const char *chip, *script;
        unsigned key, scan, last_byte;
    } cases[] = {
        {"aip1623", "42 r", 1, 1, 0x01},        {"aip1623", "42 r r r r r", 3, 10, 0x20},
        {"aip1721", "0C | 42 r", 0, 0, 0x01},   {"aip1721", "0C | 42 r r r", 3, 5, 0x80},
        {"aip1721", "04 | 42 r", 2, 0, 0x00},   {"tm1628", "42 r r", 2, 4, 0x10},
        {"tm1638", "42 r", 3, 1, 0x01},         {"tm1638", "42 r r r r", 1, 8, 0x40},
        {"tm1618", "42 r r r", 2, 5, 0x02},     {"fd620", "42 r", 1, 2, 0x08},
        {"tm1650", "48 01 | 4F r", 7, 4, 0x77}, {"tm1650", "48 00 | 4F r", 7, 4, 0x2E},
    };

    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        power_up(cases[i].chip, (struct habits){0});
        model.keys[cases[i].key] = BIT(cases[i].scan);
        assert_int_equal(play(cases[i].script), cases[i].last_byte);
    }
}

TEST(only_a_different_mode_turns_aip1623_off)
{
    power_up("aip1623", (struct habits){0});
    play("03 | C0 " SEVEN SEVEN "| 88 | 03");
    assert_true(model.chip.on);
    play("02");
    assert_false(model.chip.on);
}

/* The lit SEG pins of a MAX7219's digit, by their letters. */
static const char *lit_segments(unsigned index, unsigned digit)
{
    static char letters[9];
    char *out = letters;

    for (unsigned seg = 1; seg <= 8 && model.chips[index].on; seg++)
        if (model_is_lit(&model, index, digit, seg))
            *out++ = "abcdefg."[seg - 1];
    *out = '\0';
    return letters;
}

TEST(a_max7219_decodes_scans_and_tests_as_its_datasheet_says)
{
    static const char *const code_b[] = {"abcdef", "bc",  "abdeg",   "abcdg",  "bcfg", "acdfg",
                                         "acdefg", "abc", "abcdefg", "abcdfg", "g",    "adefg",
                                         "bcefg",  "def", "abefg",   ""};

    power_up("max7219", (struct habits){0});
    play("01 C1 | 02 01 | 0C 01");
    assert_string_equal(lit_segments(0, 0), "ag.");
    assert_string_equal(lit_segments(0, 1), "");
    play("09 01");
    assert_string_equal(lit_segments(0, 0), "bc.");
    for (unsigned code = 0; code < 16; code++) {
        model.chip.ram[0] = code;
        assert_string_equal(lit_segments(0, 0), code_b[code]);
    }
    play("0B 01");
    assert_string_equal(lit_segments(0, 1), "g");
    play("0C 00 | 0F 01");
    assert_string_equal(lit_segments(0, 7), "abcdefg.");
    play("0F 00");
    assert_string_equal(lit_segments(0, 1), "");
}

TEST(a_max7219_shifts_whatever_load_is_and_a_dead_one_ends_the_chain)
{
    power_up("max7219", (struct habits){.n_chips = 3});
    play("0A 01 0A 02 0A 03");
    assert_true(model.chips[0].level == 1 && model.chips[1].level == 2 &&
                model.chips[2].level == 3);
    clock_byte(0x0A, 8);
    clock_byte(0x04, 8);
    play("0A 05");
    assert_true(model.chips[0].level == 3 && model.chips[1].level == 4 &&
                model.chips[2].level == 5);
    model.missing = BIT(1);
    play("0A 06 0A 07 0A 08");
    assert_true(model.chips[0].level == 3 && model.chips[1].level == 4 &&
                model.chips[2].level == 8);
}

TEST(an_ht16k33_lights_as_its_datasheet_says)
{
    power_up("ht16k33", (struct habits){0});
    play("E0 21 | E0 A0 | E0 00 " SEVEN SEVEN "01 C0 | E0 E5 | E0 85");
    assert_true(model.chip.on && model.chip.level == 5 && model.chip.blink == 2);
    for (unsigned row = 0; row < 16; row++) {
        assert_int_equal(model_is_lit(&model, 0, 7, row), row == 0 || row >= 14);
        assert_false(model_is_lit(&model, 0, 6, row));
    }
    play("E0 A1");
    assert_true(model_is_lit(&model, 0, 7, 14) && !model_is_lit(&model, 0, 7, 15));
    play("E0 20");
    assert_false(model.chip.on);
    play("E0 21");
    assert_true(model.chip.on);
    play("E0 80");
    assert_false(model.chip.on);
}

TEST(noise_makes_so_many_reads_start_with_all_ones)
{
    power_up("aip1623", (struct habits){0});
    model.noisy_reads = 1;
    assert_int_equal(play("42 r"), 0xFF);
    assert_int_equal(play("42 r"), 0x00);
}

RUN_TESTS(T(each_rule_catches_its_offence_and_no_more),
          T(a_max7219_decodes_scans_and_tests_as_its_datasheet_says),
          T(a_max7219_shifts_whatever_load_is_and_a_dead_one_ends_the_chain),
          T(a_host_that_ignores_the_rise_time_garbles_the_data), T(ram_is_junk_at_power_up),
          T(aip1637_sends_the_codes_of_its_datasheet), T(key_bits_lie_where_the_datasheets_say),
          T(only_a_different_mode_turns_aip1623_off), T(an_ht16k33_lights_as_its_datasheet_says),
          T(noise_makes_so_many_reads_start_with_all_ones))
