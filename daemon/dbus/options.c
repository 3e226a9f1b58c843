// SPDX-License-Identifier: MIT
#include "dbus/options.h"

#include "common/alloc.h"
#include "common/time.h"

#define NOTICE_PRIORITY 10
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
    OPTIONS,
};

static const struct option_type {
    const char *name;
    char type; /* 's', 'b', or 'n' for any number */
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
};

struct value {
    bool given;
    int64_t number;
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
    const char *signature = "";
    union basic basic = {0};

    sd_bus_message_peek_type(message, NULL, &signature);
    if (strlen(signature) != 1 ||
        (option->type == 'n' ? !strchr("ynqiuxtd", *signature) : *signature != option->type))
        return FAIL(why, -EINVAL, "the option '%s' takes %s, not the type '%.20s'", option->name,
                    option->type == 'n'   ? "a number"
                    : option->type == 's' ? "a string"
                                          : "a boolean",
                    signature);
    if (sd_bus_message_read(message, "v", signature, &basic) < 0)
        return -EINVAL;

    double number = option->type == 's' ? 0 : as_double(*signature, &basic);
    if (option->type == 'n' &&
        (!(number >= option->min && number <= option->max) || number != (double)(int64_t)number))
        return FAIL(why, -ERANGE,
                    "the option '%s' takes a whole number from %.0f to %.0f, not %.15g",
                    option->name, option->min, option->max, number);
    *value = (struct value){true, (int64_t)number, option->type == 's' ? basic.s : NULL};
    return 0;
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
    for (unsigned i = 0; i < OPTIONS; i++)
        if (types[i].kinds & BIT(kind))
            append_string(&known, ", ", "%s", types[i].name);
    return FAIL(why, -EINVAL, "unknown option '%.40s' for %s; the options are: %s", name,
                content_kind_names[kind], known);
}

static int number_or(const struct value *value, int fallback)
{
    return value->given ? (int)value->number : fallback;
}

static int apply(const struct value *values, enum content_kind kind, struct layer *ret,
                 struct reason *why)
{
    uint64_t now = moment_now().boot_us;
    uint64_t timeout_us = (uint64_t)values[OPTION_TIMEOUT].number * USEC_PER_MSEC;
    const char *name = values[OPTION_LAYER].string, *id = values[OPTION_ID].string;
    int align = parse_choice(values[OPTION_ALIGN].string ?: "auto", align_names, ALIGNS, why);
    int overflow =
        parse_choice(values[OPTION_OVERFLOW].string ?: "scroll", overflow_names, OVERFLOWS, why);
    bool is_notice = timeout_us > 0;

    if (!name || !*name)
        name = is_notice ? "notice" : "default";
    if (align < 0 || overflow < 0 || check_name("layer", name, why) < 0 ||
        (id && check_name("id", id, why) < 0))
        return -EINVAL;

    *ret = (struct layer){
        .priority = number_or(&values[OPTION_PRIORITY], is_notice ? NOTICE_PRIORITY : 0),
        .expires_us = timeout_us ? now + timeout_us : NEVER,
        .bound = values[OPTION_BOUND].number,
    };
    ret->content = (struct content){
        .kind = kind,
        .align = (enum align)align,
        .overflow = (enum overflow)overflow,
        .blink = values[OPTION_BLINK].number,
        .blink_colon = values[OPTION_BLINK_COLON].number,
        .counts_up = values[OPTION_UP].number,
        .scroll_ms = (unsigned)values[OPTION_SCROLL].number,
        .number.decimals = number_or(&values[OPTION_DECIMALS], DECIMALS_AUTO),
        .number.zero_pad = values[OPTION_ZERO_PAD].number,
        .started_us = now,
    };
    COPY_STRING(ret->name, name);
    COPY_STRING(ret->id, id ?: "");
    return 0;
}

int options_read(sd_bus_message *message, enum content_kind kind, struct layer *ret,
                 struct reason *why)
{
    struct value values[OPTIONS] = {0};
    int r = sd_bus_message_enter_container(message, 'a', "{sv}");

    while (r >= 0 && (r = sd_bus_message_enter_container(message, 'e', "sv")) > 0)
        r = read_option(message, kind, values, why) ?: sd_bus_message_exit_container(message);
    return r < 0 ? r : apply(values, kind, ret, why);
}
