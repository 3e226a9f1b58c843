// SPDX-License-Identifier: MIT
/* The options of the Show methods. Each is a row of `layer_fields`, which saved state uses too. */
#include "dbus/private.h"

#include <math.h>

#include "common/alloc.h"
#include "common/nearest.h"
#include "common/time.h"
#include "store/records.h"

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

/* `types` lists the accepted D-Bus types. Returns the type that was received. */
static int read_variant(sd_bus_message *message, const char *name, const char *types,
                        union basic *ret, struct reason *why)
{
    const char *signature = "";

    sd_bus_message_peek_type(message, NULL, &signature);
    if (strlen(signature) != 1 || !strchr(types, *signature))
        return FAIL(why, -EINVAL, "'%s' takes %s, not the type '%.20s'", name,
                    *types == 's'   ? "a string"
                    : *types == 'b' ? "a boolean"
                                    : "a number",
                    signature);
    return sd_bus_message_read(message, "v", signature, ret) < 0 ? -EINVAL : *signature;
}

static int read_number(sd_bus_message *message, const char *name, const struct field *field,
                       double *ret, struct reason *why)
{
    union basic basic = {0};
    int type = read_variant(message, name, "ynqiuxtd", &basic, why);
    double number = *ret = as_double((char)type, &basic);

    if (type < 0)
        return type;
    if (field->type == FIELD_DOUBLE)
        return isnormal(number) || (number == 0 && field->min < 0)
                   ? 0
                   : FAIL(why, -ERANGE, "'%s' cannot be %g", name, number);
    if (!(number >= field->min && number <= field->max) || number != (double)(int64_t)number)
        return FAIL(why, -ERANGE, "'%s' takes a whole number from %.0f to %.0f, not %.15g", name,
                    field->min, field->max, number);
    return 0;
}

int variant_read_unsigned(sd_bus_message *message, const char *name, unsigned *ret,
                          struct reason *why)
{
    double number;
    int r = read_number(message, name, &(struct field){.type = FIELD_UNSIGNED, .max = UINT32_MAX},
                        &number, why);

    *ret = r < 0 ? 0 : (unsigned)number;
    return r;
}

static int take_string(const char *name, const struct field *field, const char *text, char *value,
                       struct reason *why)
{
    /* An empty layer means the default one. */
    if (field->is_name && (*text || !streq(name, "layer")) && check_name(name, text, why) < 0)
        return -EINVAL;
    copy_string(value, field->size, text);
    return strlen(text) < field->size
               ? 0
               : FAIL(why, -E2BIG, "a %s has at most %zu bytes", name, field->size - 1);
}

static int read_field(sd_bus_message *message, const char *name, const struct field *field,
                      void *value, struct reason *why)
{
    union basic basic = {0};
    double number = 0;
    int r;

    if (field->type == FIELD_FLAG)
        r = read_variant(message, name, "b", &basic, why);
    else if (field->type == FIELD_STRING || field->type == FIELD_CHOICE ||
             field->type == FIELD_DIGITS || field->type == FIELD_TIMES)
        r = read_variant(message, name, "s", &basic, why);
    else
        r = read_number(message, name, field, &number, why);
    if (r < 0)
        return r;
    switch (field->type) {
    case FIELD_STRING:
        return take_string(name, field, basic.s, value, why);
    case FIELD_CHOICE:
        *(int *)value = parse_choice(basic.s, field->choices, field->size, why);
        return MIN(*(int *)value, 0);
    case FIELD_DIGITS:
        if (*basic.s && !parse_digit_list(basic.s, value))
            return FAIL(why, -EINVAL, DIGIT_LIST_FORMAT, "'blink-digits'", basic.s);
        break;
    case FIELD_TIMES:
        if (!frame_times_parse(basic.s, value))
            return FAIL(why, -EINVAL,
                        "'%s' takes up to %d times of at least %d ms, as in 100,100,2000", name,
                        FRAMES_MAX, FRAME_MS_MIN);
        break;
    case FIELD_DIGIT_MASK:
        ((struct digit_set *)value)->words[0] |= (uint32_t)number;
        break;
    case FIELD_FLAG:
        *(bool *)value = basic.i;
        break;
    case FIELD_INT:
    case FIELD_UNSIGNED:
        *(unsigned *)value = (unsigned)(int64_t)number;
        break;
    case FIELD_U64:
        *(uint64_t *)value = (uint64_t)number;
        break;
    case FIELD_DOUBLE:
        *(double *)value = number;
    }
    return 0;
}

/* `given` has the names of the options so far, each with a space on either side. */
static int read_option(sd_bus_message *message, struct layer *layer, char **given,
                       struct reason *why)
{
    _cleanup_free_ char *known = NULL, *word = NULL;
    bool is_notify = sd_bus_message_is_method_call(message, NULL, "Notify") > 0;
    uint32_t kind = is_notify ? FOR_NOTIFY : BIT(layer->content.kind);
    struct nearest nearest = {0};

    if (sd_bus_message_read(message, "s", &nearest.word) < 0)
        return -EINVAL;
    word = xasprintf(" %s ", nearest.word);
    for (const struct field *field = layer_fields; field->name; field++) {
        const char *name = field->option ?: field->name;

        if (!(field->kinds & kind) || !streq(nearest.word, name))
            continue;
        if (strstr(*given ?: "", word))
            return FAIL(why, -EINVAL, "the option '%s' is given twice", name);
        append_string(given, "", "%s", word);
        return read_field(message, name, field, (char *)layer + field->offset, why);
    }
    for (const struct field *field = layer_fields; field->name; field++) {
        if (field->kinds & kind) {
            append_string(&known, ", ", "%s", field->option ?: field->name);
            nearest_consider(&nearest, field->option ?: field->name);
        }
    }
    return FAIL(why, -EINVAL, "unknown option '%.40s' for %s%s" REMEDY "the options are: %s",
                nearest.word,
                is_notify ? "a notification" : content_kind_names[layer->content.kind],
                nearest_hint(&nearest, ""), known);
}

int options_read(struct call *call, enum content_kind kind, const char *page, struct layer *ret)
{
    sd_bus_message *message = call->message;
    struct reason *why = &call->why;
    _cleanup_free_ char *given = NULL;
    uint64_t now = moment_now().boot_us;
    int r = sd_bus_message_enter_container(message, 'a', "{sv}");

    *ret = (struct layer){
        .content = {.kind = kind, .number.decimals = DECIMALS_AUTO, .started_us = now}};
    COPY_STRING(ret->page, page);
    while (r >= 0 && (r = sd_bus_message_enter_container(message, 'e', "sv")) > 0)
        r = read_option(message, ret, &given, why) ?: sd_bus_message_exit_container(message);

    /* So far `expires_us` holds the timeout as it was given, in milliseconds. */
    bool is_notice = ret->expires_us > 0 || ret->content.overflow == OVERFLOW_ONCE || *page;
    ret->expires_us = ret->expires_us ? now + ret->expires_us * USEC_PER_MSEC : NEVER;
    if (is_notice && !strstr(given ?: "", " priority "))
        ret->priority = NOTICE_PRIORITY;
    return r < 0
               ? r
               : panel_place_layer(call->panel, ret, is_notice ? NOTICE_LAYER : DEFAULT_LAYER, why);
}
