// SPDX-License-Identifier: MIT
/* The settings for keys, switches, encoders and PWM outputs. */
#include <ctype.h>
#include <libevdev/libevdev.h>

#include "common/alloc.h"
#include "common/time.h"
#include "config/compiler.h"

#define DEFAULT_ENCODER_STEPS 4

/* `types` is a mask of the accepted event types. `example` is for the error message. */
static int parse_input_code(const char *text, uint32_t types, const char *example,
                            struct input_code *ret, struct reason *why)
{
    _cleanup_free_ char *word = xstrdup(text);

    for (char *letter = word; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    FOR_EACH_BIT (type, types) {
        int code = libevdev_event_code_from_name(type, word);

        if (code >= 0) {
            *ret = (struct input_code){type, (unsigned)code};
            return 0;
        }
    }
    return FAIL(why, -EINVAL,
                "'%.40s' is not an input code such as %s" REMEDY "see linux/input-event-codes.h",
                word, example);
}

static bool is_told_not_to_read(const struct compiler *c)
{
    return !c->config->port.readable && !c->chip->write_only;
}

bool skip_unreadable_input(struct compiler *c, setting_handler *handle, const struct tokens *value)
{
    if ((handle != set_key && handle != set_keys && handle != set_switch &&
         handle != set_encoder) ||
        !is_told_not_to_read(c) || (handle != set_keys && is_at_line(c, value)))
        return false;
    reason_set(
        compiler_warning(c, "ack"),
        "the module's keys are disabled, because 'ack = no' disables reading" REMEDY
        "to use them, wire the board so that it can send data back, and remove that setting");
    return true;
}

static int check_readable(const struct compiler *c, struct reason *why)
{
    if (!is_told_not_to_read(c))
        return 0;
    return FAIL(why, -EINVAL, "'ack = no' disables reading" REMEDY "remove this setting or 'ack'");
}

static int split_input(struct compiler *c, struct tokens *value, const char *name,
                       struct list *list, struct reason *why)
{
    if ((!is_at_line(c, value) && check_readable(c, why) < 0) || check_name("input", name, why) < 0)
        return -EINVAL;
    return tokens_list(value, NULL, list, why);
}

/* `words` are those after the pins or the line. */
static int parse_button_code(const char *const *words, unsigned n_words, uint32_t types,
                             const char *example, struct input_code *ret, struct reason *why)
{
    if (n_words > 1)
        return FAIL(why, -EINVAL, "unexpected word '%.40s'", words[1]);
    return n_words == 0 ? 0 : parse_input_code(words[0], types, example, ret, why);
}

static int name_key(struct panel_config *config, unsigned index, const char *name)
{
    COPY_STRING(config->keys[index].name, name);
    config->key_order[config->n_keys++] = (uint8_t)index;
    return (int)index;
}

static int use_key(struct compiler *c, unsigned key_pin, unsigned scan_pin, const char *name,
                   struct reason *why)
{
    unsigned index = chip_key_index(c->chip, key_pin, scan_pin);
    struct button_config *key = &c->config->keys[index];
    struct pin_usage pins = {.pins = {[PIN_KEY] = BIT(key_pin), [PIN_SCAN] = BIT(scan_pin)}};

    if (*key->name)
        return FAIL(why, -EEXIST, "that key is already called '%s'", key->name);
    if (compiler_use_pins(c, &pins, why) < 0)
        return -EINVAL;
    *key = (struct button_config){.key_pin = key_pin, .scan_pin = scan_pin};
    c->config->port.scan.keys |= BIT(index);
    return name_key(c->config, index, name);
}

/* These two return the key's index. */

static int take_chip_key(struct compiler *c, const char *name, struct list *list,
                         struct reason *why)
{
    unsigned key_pin, scan_pin;

    return key_parse(c->chip, list_take(list), &key_pin, &scan_pin, why)
               ?: use_key(c, key_pin, scan_pin, name, why);
}

static int take_part_key(struct compiler *c, const char *name, struct list *list,
                         struct reason *why)
{
    int number = take_part(c, PART_KEY, list, why);

    if (number < 0)
        return number;
    newest_part(c)->index = CHIP_KEYS_MAX + (unsigned)number;
    c->config->part_scan.keys |= BIT64(newest_part(c)->index);
    return name_key(c->config, newest_part(c)->index, name);
}

int set_key(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    bool is_part = is_at_line(c, value);
    struct list list;
    int index = split_input(c, value, name, &list, why)
                    ?: (is_part ? take_part_key : take_chip_key)(c, name, &list, why);

    if (index < 0)
        return index;
    return parse_button_code(list.items, list.count, BIT(EV_KEY), "KEY_POWER",
                             &c->config->keys[index].input, why);
}

int set_keys(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    static const char *const choices[] = {"named", "all"};
    int all = parse_choice(value->text, choices, ELEMENTSOF(choices), why);

    if (all <= 0)
        return all;
    if (chip_check_keys(c->chip, c->config->chip_name, why) < 0 || check_readable(c, why) < 0)
        return -EINVAL;

    FOR_EACH_BIT (key_pin, c->chip->banks[PIN_KEY].pins) {
        FOR_EACH_BIT (scan_pin, c->chip->banks[PIN_SCAN].pins) {
            char position[PIN_NAME_SIZE];

            crossing_name(c->chip, PIN_KEY, key_pin, scan_pin, position);
            if (use_key(c, key_pin, scan_pin, position, why) == -EINVAL)
                return -EINVAL;
        }
    }
    return 0;
}

/* Reserves a PWM or SW pin, and returns its number. */
static int use_pin(struct compiler *c, enum pin_kind kind, const char *word, struct reason *why)
{
    struct pin_usage pins = {0};
    unsigned pin;

    if (pin_parse(c->chip, word, BIT(kind), &kind, &pin, why) < 0)
        return -EINVAL;
    if (c->config->port.options.used.pins[kind] & BIT(pin))
        return FAIL(why, -EINVAL, "the pin %s is already in use", word);
    pins.pins[kind] = BIT(pin);
    return compiler_use_pins(c, &pins, why) ?: (int)pin;
}

/* These two return the switch's index. */

static int take_chip_switch(struct compiler *c, struct list *list, struct reason *why)
{
    int pin = use_pin(c, PIN_SWITCH, list_take(list), why);

    if (pin >= 0)
        c->config->port.scan.switches |= BIT(pin);
    return pin;
}

static int take_part_switch(struct compiler *c, struct list *list, struct reason *why)
{
    int number = take_part(c, PART_SWITCH, list, why);

    if (number < 0)
        return number;
    newest_part(c)->index = CHIP_SWITCHES_MAX + (unsigned)number;
    c->config->part_scan.switches |= BIT(newest_part(c)->index);
    return (int)newest_part(c)->index;
}

int set_switch(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    bool is_part = is_at_line(c, value);
    struct list list;
    int index = split_input(c, value, name, &list, why)
                    ?: (is_part ? take_part_switch : take_chip_switch)(c, &list, why);

    if (index < 0)
        return index;
    COPY_STRING(c->config->switches[index].name, name);
    return parse_button_code(list.items, list.count, BIT(EV_KEY) | BIT(EV_SW), "SW_LID or KEY_MUTE",
                             &c->config->switches[index].input, why);
}

static int parse_encoder_codes(struct encoder_config *encoder, const char *const *words,
                               unsigned n_words, struct reason *why)
{
    const char *example = "REL_DIAL, or the pair KEY_VOLUMEUP KEY_VOLUMEDOWN";

    if (n_words == 0)
        return 0;
    if (n_words == 1)
        return parse_input_code(words[0], BIT(EV_REL), example, &encoder->forward, why);
    if (n_words > 2)
        return FAIL(why, -EINVAL, "an encoder has one axis or two keys, such as %s", example);
    return parse_input_code(words[0], BIT(EV_KEY), example, &encoder->forward, why)
               ?: parse_input_code(words[1], BIT(EV_KEY), example, &encoder->backward, why);
}

static int take_chip_encoder(struct compiler *c, struct list *list, struct encoder_pins *ret,
                             struct reason *why)
{
    if (list->count < 2)
        return FAIL(why, -EINVAL, "an encoder needs two pins, such as 'sw2 sw3'");

    int a = use_pin(c, PIN_SWITCH, list_take(list), why);
    int b = a < 0 ? a : use_pin(c, PIN_SWITCH, list_take(list), why);
    ret->pin_a = (unsigned)a;
    ret->pin_b = (unsigned)b;
    return MIN(b, 0);
}

/* The scanner numbers the lines of encoders after those of all switches. */
static int take_part_encoder(struct compiler *c, struct list *list, struct encoder_pins *ret,
                             struct reason *why)
{
    int number = take_part(c, PART_ENCODER, list, why);

    if (number < 0)
        return number;
    newest_part(c)->index = c->config->n_encoders;
    ret->pin_a = SWITCHES_MAX + 2 * (unsigned)number;
    ret->pin_b = ret->pin_a + 1;
    return 0;
}

int set_encoder(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    bool is_part = is_at_line(c, value);
    struct scan_plan *plan = is_part ? &c->config->part_scan : &c->config->port.scan;
    struct encoder_pins pins = {.steps = DEFAULT_ENCODER_STEPS};
    struct list list;

    if (split_input(c, value, name, &list, why) < 0 ||
        (is_part ? take_part_encoder : take_chip_encoder)(c, &list, &pins, why) < 0)
        return -EINVAL;
    if (list.count > 0 && isdigit((unsigned char)*list.items[0]) &&
        (parse_unsigned(list_take(&list), 4, &pins.steps) < 0 || count_bits(pins.steps) != 1))
        return FAIL(why, -EINVAL, "an encoder has 1, 2 or 4 steps per detent");

    /* Four SW pins are enough for two encoders only, and take_part() has a limit, so there is room.
     */
    unsigned index = c->config->n_encoders++;
    plan->encoders |= BIT(index);
    plan->encoder_pins[index] = pins;
    COPY_STRING(c->config->encoders[index].name, name);
    return parse_encoder_codes(&c->config->encoders[index], list.items, list.count, why);
}

int set_pwm(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    int pin = check_name("PWM", name, why) ?: use_pin(c, PIN_PWM, value->text, why);

    if (pin >= 0)
        COPY_STRING(c->config->pwms[pin], name);
    return pin;
}

int set_scan(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    uint64_t us = 0;
    int r = parse_time_between(value->text, "1ms", "1s", &us, why);

    c->config->port.scan.interval_ns = us * NSEC_PER_USEC;
    c->config->port.scan.slows_when_idle = false;
    return r;
}

static int parse_time_or_off(const char *value, uint64_t *ret_us, struct reason *why)
{
    *ret_us = 0;
    return strcaseeq(value, "off") ? 0 : parse_time_between(value, "10ms", "1h", ret_us, why);
}

int set_long_press(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    return parse_time_or_off(value->text, &c->config->long_press_us, why);
}

int set_repeat(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    return parse_time_or_off(value->text, &c->config->repeat_us, why);
}
