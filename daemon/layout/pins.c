// SPDX-License-Identifier: MIT
#include "layout/pins.h"

#include "common/alloc.h"
#include "common/parse.h"

#define LED_KINDS (BIT(PIN_GRID) | BIT(PIN_SEG))

static int no_such_pin(const struct chip *chip, const char *text, uint32_t kinds,
                       struct reason *why)
{
    _cleanup_free_ char *known = NULL;

    FOR_EACH_BIT (kind, kinds) {
        const struct pin_bank *bank = &chip->banks[kind];

        for (uint32_t left = bank->pins; left;) {
            uint32_t run = left & ~(left + BIT(lowest_bit(left)));

            append_string(&known, ", ", "%s%u", bank->prefix, lowest_bit(run));
            if (count_bits(run) > 1)
                append_string(&known, "..", "%s%u", bank->prefix,
                              lowest_bit(run) + count_bits(run) - 1);
            left &= ~run;
        }
    }
    return FAIL(why, -EINVAL, "%s has no pin '%.32s' for this setting" REMEDY "it has %s",
                chip->names[0], text, known ?: "none");
}

int pin_parse(const struct chip *chip, const char *text, uint32_t kinds, enum pin_kind *ret_kind,
              unsigned *ret_pin, struct reason *why)
{
    FOR_EACH_BIT (kind, kinds) {
        const struct pin_bank *bank = &chip->banks[kind];
        const char *number = bank->prefix ? startswith_no_case(text, bank->prefix) : NULL;

        if (!number && bank->other_prefix)
            number = startswith_no_case(text, bank->other_prefix);
        if (number && parse_unsigned(number, 31, ret_pin) == 0 && bank->pins & BIT(*ret_pin)) {
            *ret_kind = (enum pin_kind)kind;
            return 0;
        }
    }
    return no_such_pin(chip, text, kinds, why);
}

static int add_item(struct pin_list *list, uint32_t pins, struct reason *why)
{
    if (list->n_items == LIST_ITEMS_MAX)
        return FAIL(why, -EINVAL, "a list has at most %d items", LIST_ITEMS_MAX);
    list->items[list->n_items++].pins = pins;
    return 0;
}

/* The first pin of a list restricts `kinds` to its own kind. */
static int take_pin(const struct chip *chip, const char *text, uint32_t *kinds, struct reason *why)
{
    enum pin_kind kind = PIN_GRID;
    unsigned pin = 0;

    if (pin_parse(chip, text, *kinds, &kind, &pin, why) < 0)
        return -EINVAL;
    *kinds = BIT(kind);
    return (int)pin;
}

static int add_word(const struct chip *chip, const char *item, uint32_t *kinds,
                    struct pin_list *list, struct reason *why)
{
    _cleanup_free_ char *word = xstrdup(item);
    char *dots = strstr(word, "..");
    uint32_t pins = 0;

    if (dots) {
        *dots = '\0';

        int from = take_pin(chip, word, kinds, why);
        int to = from < 0 ? from : take_pin(chip, dots + 2, kinds, why);
        if (to < 0)
            return to;
        for (int pin = from;; pin += from < to ? 1 : -1) {
            int r =
                chip->banks[lowest_bit(*kinds)].pins & BIT(pin) ? add_item(list, BIT(pin), why) : 0;

            if (r < 0 || pin == to)
                return r;
        }
    }
    for (char *part, *rest = streq(word, "-") ? NULL : word; (part = strsep(&rest, "+"));) {
        int pin = take_pin(chip, part, kinds, why);

        if (pin < 0)
            return pin;
        pins |= BIT(pin);
    }
    return add_item(list, pins, why);
}

int pin_list_parse(const struct chip *chip, struct tokens *value, struct pin_list *ret,
                   struct reason *why)
{
    uint32_t kinds = LED_KINDS;
    struct list list;
    int r = tokens_list(value, NULL, &list, why);

    *ret = (struct pin_list){0};
    for (unsigned i = 0; r == 0 && i < list.count; i++)
        r = add_word(chip, list.items[i], &kinds, ret, why);
    for (unsigned i = 0; i < ret->n_items; i++)
        ret->items[i].kind = (enum pin_kind)lowest_bit(kinds);
    return r;
}

/* Two pins, of `kind` and of the next kind. */
static int parse_crossing(const struct chip *chip, const char *text, enum pin_kind kind,
                          unsigned pins[2], struct reason *why)
{
    _cleanup_free_ char *first = xstrdup(text);
    char *second = strchr(first, '/');
    uint32_t kinds = BIT(kind) | BIT(kind + 1);

    if (kind == PIN_KEY && chip_check_keys(chip, chip->names[0], why) < 0)
        return -EINVAL;
    if (!second)
        return FAIL(why, -EINVAL, "'%.32s' is not a pair of pins such as %s1/%s2", text,
                    chip->banks[kind].prefix, chip->banks[kind + 1].prefix);
    *second++ = '\0';

    for (const char *name = first; kinds; name = second) {
        uint32_t found = kinds;
        int pin = take_pin(chip, name, &found, why);

        if (pin < 0)
            return pin;
        pins[lowest_bit(found) - kind] = (unsigned)pin;
        kinds &= ~found;
    }
    return 0;
}

int led_set_parse(const struct chip *chip, const char *text, struct led_set *ret,
                  struct reason *why)
{
    _cleanup_free_ char *copy = xstrdup(text);

    *ret = (struct led_set){0};
    for (char *part, *rest = streq(text, "-") ? NULL : copy; (part = strsep(&rest, "+"));) {
        unsigned pins[2] = {0};

        if (parse_crossing(chip, part, PIN_GRID, pins, why) < 0)
            return -EINVAL;
        ret->segs[pins[0]] |= BIT(pins[1]);
    }
    return 0;
}

int key_parse(const struct chip *chip, const char *text, unsigned *ret_key, unsigned *ret_scan,
              struct reason *why)
{
    unsigned pins[2] = {0};
    int r = parse_crossing(chip, text, PIN_KEY, pins, why);

    *ret_key = pins[0];
    *ret_scan = pins[1];
    return r;
}

void crossing_name(const struct chip *chip, enum pin_kind kind, unsigned first, unsigned second,
                   char name[PIN_NAME_SIZE])
{
    snprintf(name, PIN_NAME_SIZE, "%s%u/%s%u", chip->banks[kind].prefix, first,
             chip->banks[kind + 1].prefix, second);
}

struct led_set led_set_cross(struct pin_set a, struct pin_set b)
{
    struct led_set leds = {0};

    FOR_EACH_BIT (grid, a.kind == PIN_GRID ? a.pins : b.pins)
        leds.segs[grid] = a.kind == PIN_GRID ? b.pins : a.pins;
    return leds;
}

void led_set_add_usage(const struct led_set *leds, struct pin_usage *usage)
{
    for (unsigned grid = 0; grid < ELEMENTSOF(leds->segs); grid++) {
        usage->pins[PIN_GRID] |= leds->segs[grid] ? BIT(grid) : 0;
        usage->pins[PIN_SEG] |= leds->segs[grid];
    }
}
