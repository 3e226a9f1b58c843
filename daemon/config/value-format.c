// SPDX-License-Identifier: MIT
/*
 * Converts a raw reading to the text of a value. Texts in the configuration are validated here too.
 */
#include <math.h>

#include "common/alloc.h"
#include "common/utf8.h"
#include "config/panel-config.h"

int value_take_field(const struct value_config *config, const char *line, char ret[READING_SIZE],
                     struct reason *why)
{
    const char *word = line + strspn(line, " \t");

    for (unsigned i = 1; i < config->field; i++) {
        word += strcspn(word, " \t");
        word += strspn(word, " \t");
    }
    if (config->field && !*word)
        return FAIL(why, -ENODATA, "'%.40s' has no field %u", line, config->field);
    snprintf(ret, READING_SIZE, "%.*s", config->field ? (int)strcspn(word, " \t") : READING_SIZE,
             config->field ? word : line);
    return 0;
}

int value_find_choice(const struct value_config *config, const char *text, struct reason *why)
{
    return parse_choice(text, (const char *const *)config->choices, config->n_choices, why);
}

/* A choice such as "5.1" is a name, so it does not count as a number that a page may round. */
static int format_choice(const struct value_config *config, const char *text,
                         struct formatted_value *ret, struct reason *why)
{
    int index = value_find_choice(config, text, why);

    *ret = (struct formatted_value){0};
    if (index >= 0)
        COPY_STRING(ret->text, config->choices[index]);
    return MIN(index, 0);
}

int value_format(const struct value_config *config, const struct reading *reading,
                 struct formatted_value *ret, struct reason *why)
{
    struct number number = config->format;
    char exact[NUMBER_TEXT_SIZE];
    int decimals = 0;

    if (config->n_choices > 0)
        return format_choice(config, reading->text, ret, why);
    if (reading->is_scaled) {
        number.scale = number.offset = 0;
        COPY_STRING(ret->text, reading->text);
    } else if (value_take_field(config, reading->text, ret->text, why) < 0) {
        return -EINVAL;
    }
    ret->is_number =
        parse_decimal(ret->text, &number.value, &decimals) >= 0 && isfinite(number.value);
    ret->number = number.value = reading->is_rounded ? reading->exact : number.value;
    utf8_make_printable(ret->text);
    if (!config->is_number)
        return 0;
    if (!ret->is_number)
        return FAIL(why, -EINVAL, "'%.40s' is not a number", ret->text);

    /*
     * The scale is applied in decimal. In binary, 600 times 0.1 could come out just above a limit
     * of 60.
     */
    if (number.decimals == DECIMALS_AUTO &&
        (reading->is_rounded || (number.scale == 0 && number.offset == 0)))
        number.decimals = reading->is_rounded ? 0 : MAX(decimals, 0);
    if (number_write(&(struct number){number.value, number.scale, number.offset, DECIMALS_AUTO},
                     exact) < 0)
        return FAIL(why, -ERANGE, "'%.40s' is too large", ret->text);
    ret->number = strtod(exact, NULL);
    if (ret->number < config->low || ret->number > config->high)
        return FAIL(why, -ERANGE, "%s is outside the range from %g to %g", exact, config->low,
                    config->high);
    return number_write(&(struct number){ret->number, .decimals = number.decimals}, ret->text);
}

static int count_decimals(const char *number)
{
    const char *point = strchr(number, '.');

    return point ? (int)strlen(point + 1) : 0;
}

int value_decimals(const struct value_config *config)
{
    double numbers[] = {config->low, config->high, config->format.scale, config->format.offset};
    struct formatted_value start = {0};
    struct reading reading = {0};
    struct reason unused;

    if (!config->is_number || config->format.decimals != DECIMALS_AUTO)
        return config->is_number ? config->format.decimals : -1;
    COPY_STRING(reading.text, config->start);

    int most = value_format(config, &reading, &start, &unused) < 0 ? 0 : count_decimals(start.text);
    for (size_t i = 0; i < ELEMENTSOF(numbers); i++) {
        char text[NUMBER_TEXT_SIZE];

        if (number_write(&(struct number){numbers[i], .decimals = DECIMALS_AUTO}, text) >= 0)
            most = MAX(most, count_decimals(text));
    }
    return most;
}

int value_check_reading(const struct value_config *config, const struct reading *reading,
                        struct reason *why)
{
    struct formatted_value unused;

    if (strlen(reading->text) > VALUE_MAX)
        return FAIL(why, -E2BIG, "a value has at most %d bytes", VALUE_MAX);
    return value_format(config, reading, &unused, why);
}

int value_check_text(const struct value_config *config, const char *text, struct reason *why)
{
    struct reading reading = {0};

    COPY_STRING(reading.text, text);
    return value_check_reading(config, &reading, why);
}

int value_check_amount(const struct value_config *config, double amount, struct reason *why)
{
    if (config->n_choices == 0 || (fabs(amount) <= INT32_MAX && amount == (int32_t)amount))
        return 0;
    return FAIL(why, -EINVAL,
                "%g cannot be added to '%s', which has choices" REMEDY
                "add a whole number of steps, such as 1 or -1",
                amount, value_name(config));
}
