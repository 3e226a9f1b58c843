// SPDX-License-Identifier: MIT
#include "dbus/options.h"

#include <math.h>

#include "common/alloc.h"
#include "common/nearest.h"
#include "common/time.h"

#define ANY_KIND UINT32_MAX

enum option {
    OPTION_LAYER,
    OPTION_ID,
    OPTION_PRIORITY,
    OPTION_TIMEOUT,
    OPTION_BOUND,
    OPTION_ALIGN,
    OPTION_BLINK,
    OPTION_OVERFLOW,
    OPTION_SCROLL,
    OPTION_DECIMALS,
    OPTION_ZERO_PAD,
    OPTION_BLINK_COLON,
    OPTION_UP,
    OPTION_BLINK_MASK,
    OPTION_SCALE,
    OPTION_UNIT,
    OPTION_FRAME,
    OPTIONS,
};

static const struct option_type {
    const char *name;
    char type; /* 's', 'b', 'n' for a whole number of any type, or 'd' for any number */
    uint32_t kinds;
    double min, max;
} types[OPTIONS] = {
    [OPTION_LAYER] = {"layer", 's', ANY_KIND, 0, 0},
    [OPTION_ID] = {"id", 's', ANY_KIND, 0, 0},
    [OPTION_PRIORITY] = {"priority", 'n', ANY_KIND, INT32_MIN, INT32_MAX},
    [OPTION_TIMEOUT] = {"timeout-ms", 'n', ANY_KIND, 0, UINT32_MAX},
    [OPTION_BOUND] = {"bound", 'b', ANY_KIND, 0, 0},
    [OPTION_ALIGN] = {"align", 's', ANY_KIND, 0, 0},
    [OPTION_BLINK] = {"blink", 'b', ANY_KIND, 0, 0},
    [OPTION_OVERFLOW] = {"overflow", 's', ANY_KIND, 0, 0},
    [OPTION_SCROLL] = {"scroll-ms", 'n', ANY_KIND, SCROLL_MS_MIN, UINT32_MAX},
    [OPTION_DECIMALS] = {"decimals", 'n', BIT(CONTENT_NUMBER), 0, DECIMALS_MAX},
    [OPTION_ZERO_PAD] = {"zero-pad", 'b', BIT(CONTENT_NUMBER), 0, 0},
    [OPTION_BLINK_COLON] = {"blink-colon", 'b',
                            BIT(CONTENT_TEXT) | BIT(CONTENT_CLOCK) | BIT(CONTENT_TIMER), 0, 0},
    [OPTION_UP] = {"up", 'b', BIT(CONTENT_TIMER), 0, 0},
    [OPTION_BLINK_MASK] = {"blink-mask", 'n', ~BIT(CONTENT_LEDS), 0, UINT32_MAX},
    [OPTION_SCALE] = {"scale", 'd', BIT(CONTENT_NUMBER), 0, 0},
    [OPTION_UNIT] = {"unit", 's', BIT(CONTENT_NUMBER), 0, 0},
    [OPTION_FRAME] = {"frame-ms", 'n', BIT(CONTENT_FRAMES) | BIT(CONTENT_SPINNER), FRAME_MS_MIN,
                      UINT32_MAX},
};

struct value {
    bool given;
    double number;
    const char *string;
};

union basic {
    uint8_t y;
    int16_t n;
    uint16_t q;
    int32_t i;
    uint32_t u;
    int64_t x;
    uint64_t t;
    double d;
    const char *s;
};

static double as_double(char type, const union basic *basic)
{
    switch (type) {
    case 'y':
        return basic->y;
    case 'n':
        return basic->n;
    case 'q':
        return basic->q;
    case 'u':
        return basic->u;
    case 'x':
        return (double)basic->x;
    case 't':
        return (double)basic->t;
    case 'd':
        return basic->d;
    default:
        return basic->i;
    }
}

static int read_value(sd_bus_message *message, const struct option_type *option,
                      struct value *value, struct reason *why)
{
    bool is_number = option->type == 'n' || option->type == 'd';
    const char *signature = "";
    union basic basic = {0};

    sd_bus_message_peek_type(message, NULL, &signature);
    if (strlen(signature) != 1 ||
        (is_number ? !strchr("ynqiuxtd", *signature) : *signature != option->type))
        return FAIL(why, -EINVAL, "'%s' takes %s, not the type '%.20s'", option->name,
                    is_number             ? "a number"
                    : option->type == 's' ? "a string"
                                          : "a boolean",
                    signature);
    if (sd_bus_message_read(message, "v", signature, &basic) < 0)
        return -EINVAL;

    double number = option->type == 's' ? 0 : as_double(*signature, &basic);
    if (option->type == 'n' &&
        (!(number >= option->min && number <= option->max) || number != (double)(int64_t)number))
        return FAIL(why, -ERANGE, "'%s' takes a whole number from %.0f to %.0f, not %.15g",
                    option->name, option->min, option->max, number);
    if (option->type == 'd' && !isnormal(number))
        return FAIL(why, -ERANGE, "'%s' takes a number other than %g", option->name, number);
    *value = (struct value){true, number, option->type == 's' ? basic.s : NULL};
    return 0;
}

int variant_read_unsigned(sd_bus_message *message, const char *name, unsigned *ret,
                          struct reason *why)
{
    struct value value = {0};
    int r = read_value(message, &(struct option_type){name, 'n', 0, 0, UINT32_MAX}, &value, why);

    *ret = (unsigned)value.number;
    return r;
}

static int read_option(sd_bus_message *message, enum content_kind kind, struct value *values,
                       struct reason *why)
{
    _cleanup_free_ char *known = NULL;
    const char *name;

    if (sd_bus_message_read(message, "s", &name) < 0)
        return -EINVAL;
    for (unsigned i = 0; i < OPTIONS; i++) {
        if (!(types[i].kinds & BIT(kind)) || !streq(name, types[i].name))
            continue;
        return values[i].given ? FAIL(why, -EINVAL, "the option '%s' is given twice", name)
                               : read_value(message, &types[i], &values[i], why);
    }

    struct nearest nearest = {.word = name};
    for (unsigned i = 0; i < OPTIONS; i++) {
        if (types[i].kinds & BIT(kind)) {
            append_string(&known, ", ", "%s", types[i].name);
            nearest_consider(&nearest, types[i].name);
        }
    }
    return FAIL(why, -EINVAL, "unknown option '%.40s' for %s%s; the options are: %s", name,
                content_kind_names[kind], nearest_hint(&nearest, ""), known);
}

static int number_or(const struct value *value, int fallback)
{
    return value->given ? (int)value->number : fallback;
}

static int apply(const struct value *values, enum content_kind kind, bool is_page,
                 struct layer *ret, struct reason *why)
{
    uint64_t now = moment_now().boot_us;
    uint64_t timeout_us = (uint64_t)values[OPTION_TIMEOUT].number * USEC_PER_MSEC;
    const char *name = values[OPTION_LAYER].string, *id = values[OPTION_ID].string;
    int align = parse_choice(values[OPTION_ALIGN].string ?: "auto", align_names, ALIGNS, why);
    int overflow =
        parse_choice(values[OPTION_OVERFLOW].string ?: "scroll", overflow_names, OVERFLOWS, why);
    bool is_notice = is_page || timeout_us > 0 || overflow == OVERFLOW_ONCE;
    const char *unit = values[OPTION_UNIT].string ?: "";

    if (!name || !*name)
        name = is_notice ? NOTICE_LAYER : "default";
    if (align < 0 || overflow < 0 || check_name("layer", name, why) < 0 ||
        (id && check_name("id", id, why) < 0))
        return -EINVAL;
    if (strlen(unit) >= UNIT_SIZE)
        return FAIL(why, -E2BIG, "a unit has at most %d bytes", UNIT_SIZE - 1);

    *ret = (struct layer){
        .priority = number_or(&values[OPTION_PRIORITY], is_notice ? NOTICE_PRIORITY : 0),
        .expires_us = timeout_us ? now + timeout_us : NEVER,
        .bound = values[OPTION_BOUND].number != 0,
    };
    ret->content = (struct content){
        .kind = kind,
        .align = (enum align)align,
        .overflow = (enum overflow)overflow,
        .blink = values[OPTION_BLINK].number != 0,
        .blink_colon = values[OPTION_BLINK_COLON].number != 0,
        .counts_up = values[OPTION_UP].number != 0,
        .scroll_ms = (unsigned)values[OPTION_SCROLL].number,
        .frame_ms = (unsigned)values[OPTION_FRAME].number,
        .blink_mask = (uint32_t)values[OPTION_BLINK_MASK].number,
        .number.scale = values[OPTION_SCALE].number,
        .number.decimals = number_or(&values[OPTION_DECIMALS], DECIMALS_AUTO),
        .number.zero_pad = values[OPTION_ZERO_PAD].number != 0,
        .started_us = now,
    };
    COPY_STRING(ret->content.number.unit, unit);
    COPY_STRING(ret->name, name);
    COPY_STRING(ret->id, id ?: "");
    return 0;
}

int options_read(sd_bus_message *message, enum content_kind kind, struct layer *ret,
                 struct reason *why)
{
    bool is_page = sd_bus_message_is_method_call(message, NULL, "ShowPage") > 0;
    struct value values[OPTIONS] = {0};
    int r = sd_bus_message_enter_container(message, 'a', "{sv}");

    while (r >= 0 && (r = sd_bus_message_enter_container(message, 'e', "sv")) > 0)
        r = read_option(message, kind, values, why) ?: sd_bus_message_exit_container(message);
    return r < 0 ? r : apply(values, kind, is_page, ret, why);
}
