// SPDX-License-Identifier: MIT
/* The settings that assign LEDs to digits, colons, matrices and indicators. */
#include "config/compiler.h"

#define DEFAULT_DIGITS "4"
#define SOURCES                                                                     \
    "one of on, blink, pm, sd-card, link:PATTERN, block:PATTERN, traffic:PATTERN, " \
    "file:PATH=VALUE and if:CONDITION"

static bool has_setting(const struct compiler *c, const char *prefix)
{
    FOR_EACH_SETTING (setting, c->section)
        if (startswith(setting->name, prefix))
            return true;
    return false;
}

static int use_leds(struct compiler *c, const struct led_set *leds, struct ram_bits *ret,
                    struct reason *why)
{
    struct pin_usage pins = {0};

    led_set_add_usage(leds, &pins);
    *ret = ram_bits_of(c->chip, leds);
    return compiler_use_pins(c, &pins, why);
}

static int use_named_leds(struct compiler *c, const char *text, struct ram_bits *ret,
                          struct reason *why)
{
    struct led_set leds;

    return led_set_parse(c->chip, text, &leds, why) ?: use_leds(c, &leds, ret, why);
}

static int note_failure(struct compiler *c, int r)
{
    c->display_is_broken |= r < 0;
    return r;
}

static int kind_for_count(unsigned n_segments, struct reason *why)
{
    if (n_segments == 7 || n_segments == 8)
        return CELL_SEVEN;
    if (n_segments == 14 || n_segments == 15)
        return CELL_FOURTEEN;
    return FAIL(why, -EINVAL,
                "a digit has 7 or 14 segments and an optional decimal point, not %u" REMEDY
                "write - for a missing segment",
                n_segments);
}

/* Each item of `cells` crossed with each of `bits`: digits and segments, or columns and rows. */
static int cross_pins(struct compiler *c, const struct pin_list *cells, const struct pin_list *bits,
                      struct reason *why)
{
    struct layout *layout = &c->config->layout;

    if (cells->items[0].kind == bits->items[0].kind)
        return FAIL(why, -EINVAL,
                    "both sides of each LED are %s pins" REMEDY
                    "one side must use the other kind of pin",
                    c->chip->banks[bits->items[0].kind].prefix);
    layout->shape.n_cells = cells->n_items;
    for (unsigned i = 0; i < cells->n_items; i++) {
        c->cell_settings[i] = c->setting;
        for (unsigned bit = 0; bit < bits->n_items; bit++) {
            struct led_set leds = led_set_cross(cells->items[i], bits->items[bit]);

            if (use_leds(c, &leds, &layout->cells[i][bit], why) < 0)
                return -EINVAL;
        }
    }
    return 0;
}

int set_segments(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    int kind = pin_list_parse(c->chip, value, &c->segments, why)
                   ?: kind_for_count(c->segments.n_items, why);

    c->config->layout.shape.kind = (enum cell_kind)MAX(kind, 0);
    return note_failure(c, kind);
}

/* Returns up to `most` consecutive pins of a kind, starting at the first. */
static struct pin_list first_pins(const struct chip *chip, enum pin_kind kind, unsigned most)
{
    struct pin_list list = {0};

    for (unsigned pin = chip->counts_from_first ? lowest_bit(chip->banks[kind].pins) : 1;
         list.n_items < most && pin < 32 && chip->banks[kind].pins & BIT(pin); pin++)
        list.items[list.n_items++] = (struct pin_set){kind, BIT(pin)};
    return list;
}

/* On an LCD, a count means one RAM byte per digit: two SEG pins with four COMs each. */
static int count_lcd_digits(struct compiler *c, unsigned count, struct reason *why)
{
    if (c->segments.n_items)
        return FAIL(why, -EINVAL,
                    "on an LCD, a number of digits cannot be combined with 'segments'" REMEDY
                    "describe each digit with digit.N");
    if (count > c->chip->ram_size)
        return FAIL(why, -EINVAL, "%s can drive at most %u digits", c->config->chip_name,
                    c->chip->ram_size);
    c->config->layout.shape.n_cells = count;
    for (unsigned bit = 0; bit < 8 * count; bit++) {
        struct led_set leds = {0};

        leds.segs[bit % 4] = BIT(bit / 4);
        c->cell_settings[bit / 8] = c->setting;
        if (use_leds(c, &leds, &c->config->layout.cells[bit / 8][bit % 8], why) < 0)
            return -EINVAL;
    }
    return 0;
}

static int parse_digits(struct compiler *c, struct tokens *value, struct reason *why)
{
    struct pin_list digits;
    unsigned count = 0;

    if (strcaseeq(value->text, "none") || parse_unsigned(value->text, UINT32_MAX, &count) == 0) {
        if (count == 0)
            return 0;
        if (c->chip->has_bias)
            return count_lcd_digits(c, count, why);
        digits = first_pins(c->chip, PIN_GRID, count);
        if (digits.n_items < count)
            return FAIL(why, -EINVAL, "%s has %u grids, not %u", c->config->chip_name,
                        digits.n_items, count);
    } else if (pin_list_parse(c->chip, value, &digits, why) < 0) {
        return -EINVAL;
    }

    if (c->display_is_broken)
        return 0;
    if (!c->segments.n_items)
        c->segments = first_pins(c->chip, digits.items[0].kind == PIN_GRID ? PIN_SEG : PIN_GRID, 8);
    if (c->segments.n_items < 7)
        return FAIL(why, -EINVAL,
                    "%s does not have seven consecutive pins for these digits" REMEDY
                    "list the pins in 'segments'",
                    c->config->chip_name);
    return cross_pins(c, &digits, &c->segments, why);
}

int set_digits(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    return note_failure(c, parse_digits(c, value, why));
}

static bool has_chip_indicator(const struct compiler *c)
{
    FOR_EACH_SETTING (setting, c->section) {
        _cleanup_(tokens_done) struct tokens value = {0};
        struct reason unused;

        if (startswith(setting->name, "indicator.") &&
            (setting_tokenize(setting->name, setting->written, &value, &unused) < 0 ||
             setting_is_none(setting) || !is_at_line(c, &value)))
            return true;
    }
    return false;
}

/* A panel that describes no LED at all is the usual four-digit module. */
void default_digits(struct compiler *c)
{
    _cleanup_(tokens_done) struct tokens value = {0};
    struct reason why;

    if (has_setting(c, "digit") || has_setting(c, "columns") || has_setting(c, "rows") ||
        (has_chip_indicator(c) && !has_setting(c, "segments") && !has_setting(c, "colon.")))
        return;
    c->setting = NULL;
    if (tokens_init(&value, DEFAULT_DIGITS, SYNTAX_WORDS, &why) < 0 ||
        set_digits(c, "", &value, &why) < 0)
        config_refuse(c->errors, c->section->place, NULL, &why);
}

static int parse_digit_number(const char *name, unsigned most, struct reason *why)
{
    unsigned number;

    if (parse_unsigned(name, most, &number) < 0 || number == 0 || *name == '0')
        return FAIL(why, -EINVAL, "there is no digit '%.20s'" REMEDY "the digits are 1 to %u", name,
                    most);
    return (int)number - 1;
}

static int parse_digit(struct compiler *c, const char *name, struct tokens *value,
                       struct reason *why)
{
    struct layout *layout = &c->config->layout;
    int index = parse_digit_number(name, CHIP_CELLS_MAX, why);
    struct list list;

    if (index < 0 || tokens_list(value, NULL, &list, why) < 0)
        return -EINVAL;

    int kind = kind_for_count(list.count, why);
    if (kind < 0)
        return kind;
    if (layout->shape.n_cells > 0 && kind != (int)layout->shape.kind)
        return FAIL(why, -EINVAL,
                    "seven- and fourteen-segment digits cannot be mixed on one panel");
    layout->shape.kind = (enum cell_kind)kind;
    layout->shape.n_cells = MAX(layout->shape.n_cells, (unsigned)index + 1);
    c->cell_settings[index] = c->setting;

    memset(layout->cells[index], 0, sizeof(layout->cells[index]));
    for (unsigned bit = 0; bit < list.count; bit++)
        if (use_named_leds(c, list.items[bit], &layout->cells[index][bit], why) < 0)
            return -EINVAL;
    return 0;
}

int set_digit(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    return note_failure(c, parse_digit(c, name, value, why));
}

int set_rows(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    if (!section_find(c->section, "columns"))
        return note_failure(c, FAIL(why, -EINVAL, "a matrix also needs 'columns'"));
    return note_failure(c, pin_list_parse(c->chip, value, &c->rows, why));
}

int set_columns(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    struct shape *shape = &c->config->layout.shape;
    struct pin_list columns;

    if (!section_find(c->section, "rows"))
        return note_failure(c, FAIL(why, -EINVAL, "a matrix also needs 'rows'"));
    if (shape->n_cells > 0 || c->segments.n_items > 0 || has_setting(c, "colon."))
        return note_failure(
            c,
            FAIL(why, -EINVAL,
                 "a panel can have either a matrix or digits, segments and colons, but not both"));
    shape->kind = CELL_COLUMN;
    shape->n_rows = c->rows.n_items;

    int r = pin_list_parse(c->chip, value, &columns, why);
    return note_failure(c,
                        r < 0 || c->display_is_broken ? r : cross_pins(c, &columns, &c->rows, why));
}

int set_colon(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    struct layout *layout = &c->config->layout;
    int index = parse_digit_number(
        name, c->display_is_broken ? CHIP_CELLS_MAX : layout->shape.n_cells, why);
    struct list list;

    if (index < 0 || tokens_list(value, NULL, &list, why) < 0)
        return -EINVAL;
    if (list.count > 1)
        return FAIL(why, -EINVAL, "join the LEDs of one colon with +");
    c->colon_settings[index] = c->setting;
    return use_named_leds(c, list.items[0], &layout->cells[index][CELL_COLON], why);
}

int set_indicator(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    unsigned index = c->config->n_indicators;
    struct indicator_config indicator = {0};
    bool is_part = is_at_line(c, value);
    struct list list;

    COPY_STRING(indicator.name, name);
    if (check_name("indicator", name, why) < 0 ||
        tokens_list(value, is_at_source, &list, why) < 0 ||
        take_indicator_source(c, &indicator, value, why) < 0)
        return -EINVAL;
    if (index == INDICATORS_MAX)
        return FAIL(why, -E2BIG, "a panel has at most %d indicators", INDICATORS_MAX);
    if (is_part && take_part(c, PART_INDICATOR, &list, why) < 0)
        return -EINVAL;
    if (is_part && list.count > 0)
        return FAIL(why, -EINVAL, "the line can be followed by active-low, and by " SOURCES);
    if (list.count > 1)
        return FAIL(why, -EINVAL,
                    "the LED can be followed by " SOURCES REMEDY "join several LEDs with +");
    if (is_part) {
        newest_part(c)->index = index;
        c->config->part_indicators |= BIT(index);
    } else if (use_named_leds(c, list.items[0], &c->config->layout.indicators[index], why) < 0) {
        return -EINVAL;
    }
    c->config->indicators[c->config->n_indicators++] = indicator;
    c->indicator_settings[index] = c->setting;
    return 0;
}

int set_rotate(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    static const char *const angles[] = {"0", "90", "180", "270"};
    int quarters = parse_choice(value->text, angles, ELEMENTSOF(angles), why);

    if (quarters < 0)
        return quarters;
    if (quarters % 2 && !has_setting(c, "columns"))
        return FAIL(why, -EINVAL,
                    "digits can be rotated only by 0 or 180" REMEDY
                    "only a matrix can be rotated by %s",
                    value->text);
    c->rotation = 90 * (unsigned)quarters;
    return 0;
}
