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

bool skip_unreadable_input(struct compiler *c, setting_handler *handle)
{
    if ((handle != set_key && handle != set_keys && handle != set_switch &&
         handle != set_encoder) ||
        !is_told_not_to_read(c))
        return false;
    reason_set(
        compiler_warning(c, "ack"),
        "the module's keys are disabled, because 'ack = no' disables reading" REMEDY
        "to use them, wire the board so that it can send data back, and remove that setting");
    return true;
}

static int split_input(struct compiler *c, struct tokens *value, const char *name, unsigned most,
                       struct list *list, struct reason *why)
{
    if (is_told_not_to_read(c))
        return FAIL(why, -EINVAL,
                    "'ack = no' disables reading" REMEDY "remove this setting or 'ack'");
    if (check_name("input", name, why) < 0 || tokens_list(value, NULL, list, why) < 0)
        return -EINVAL;
    return list->count > most ? FAIL(why, -EINVAL, "unexpected word '%.40s'", list->items[most])
                              : 0;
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
    COPY_STRING(key->name, name);
    c->config->port.scan.keys |= BIT(index);
    c->config->key_order[c->config->n_keys++] = (uint8_t)index;
    return (int)index;
}

int set_key(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    unsigned key_pin, scan_pin;
    struct list list;

    if (split_input(c, value, name, 2, &list, why) < 0 ||
        key_parse(c->chip, list.items[0], &key_pin, &scan_pin, why) < 0)
        return -EINVAL;

    int index = use_key(c, key_pin, scan_pin, name, why);
    if (index < 0 || list.count == 1)
        return index;
    return parse_input_code(list.items[1], BIT(EV_KEY), "KEY_POWER", &c->config->keys[index].input,
                            why);
}

int set_keys(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    static const char *const choices[] = {"named", "all"};
    int all = parse_choice(value->text, choices, ELEMENTSOF(choices), why);
    struct list list;

    if (all <= 0)
        return all;
    if (chip_check_keys(c->chip, c->config->chip_name, why) < 0 ||
        split_input(c, value, "all", 1, &list, why) < 0)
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

int set_switch(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    struct list list;
    int pin =
        split_input(c, value, name, 2, &list, why) ?: use_pin(c, PIN_SWITCH, list.items[0], why);

    if (pin < 0)
        return pin;
    COPY_STRING(c->config->switches[pin].name, name);
    c->config->port.scan.switches |= BIT(pin);
    if (list.count == 1)
        return 0;
    return parse_input_code(list.items[1], BIT(EV_KEY) | BIT(EV_SW), "SW_LID or KEY_MUTE",
                            &c->config->switches[pin].input, why);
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

int set_encoder(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    struct scan_plan *plan = &c->config->port.scan;
    unsigned steps = DEFAULT_ENCODER_STEPS, n_taken = 2;
    struct list list;

    if (split_input(c, value, name, 5, &list, why) < 0)
        return -EINVAL;
    if (list.count < 2)
        return FAIL(why, -EINVAL, "an encoder needs two pins, such as 'sw2 sw3'");

    int a = use_pin(c, PIN_SWITCH, list.items[0], why);
    int b = a < 0 ? a : use_pin(c, PIN_SWITCH, list.items[1], why);
    if (b < 0)
        return b;
    if (list.count > 2 && isdigit((unsigned char)*list.items[2]) &&
        (parse_unsigned(list.items[n_taken++], 4, &steps) < 0 || count_bits(steps) != 1))
        return FAIL(why, -EINVAL, "an encoder has 1, 2 or 4 steps per detent");

    /* Four SW pins are enough for two encoders only, so there is room. */
    struct encoder_config *encoder = &c->config->encoders[c->config->n_encoders];
    plan->encoders |= BIT(c->config->n_encoders);
    plan->encoder_pins[c->config->n_encoders++] =
        (struct encoder_pins){(unsigned)a, (unsigned)b, steps};
    COPY_STRING(encoder->name, name);
    return parse_encoder_codes(encoder, list.items + n_taken, list.count - n_taken, why);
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
