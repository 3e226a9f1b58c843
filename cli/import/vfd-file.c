// SPDX-License-Identifier: MIT
#include <ctype.h>

#include "common/text-file.h"
#include "import/vfd-file.h"

#define LABEL_KEY "vfd_gpio_chip_name"

static const char *const key_names[VFD_KEYS] = {
    "vfd_display_type", "vfd_chars", "vfd_dot_bits", "vfd_gpio_clk", "vfd_gpio_dat", "vfd_gpio_stb",
};

/* Cuts off the quotes and the comment. Returns NULL if more than a comment follows the value. */
static char *unquote(char *value)
{
    bool quoted = *value == '\'' || *value == '"';
    char *end = quoted ? strchr(value + 1, *value) : value + strcspn(value, "#;");

    if (!end || (quoted && !strchr("#;", *trim(end + 1))))
        return NULL;
    *end = '\0';
    return trim(value + quoted);
}

static bool parse_list(char *value, struct vfd_list *list)
{
    list->count = 0;
    for (char *word, *rest = *value ? value : NULL; (word = strsep(&rest, ","));) {
        char *end;

        word = trim(word);
        unsigned long number = strtoul(word, &end, startswith_no_case(word, "0x") ? 16 : 10);
        if (!isdigit((unsigned char)*word) || *end || number > UINT16_MAX ||
            list->count == VFD_NUMBERS_MAX)
            return false;
        list->numbers[list->count++] = (unsigned)number;
    }
    return true;
}

static bool parse_label(const char *value, struct vfd_file *file)
{
    for (const char *c = value; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("-_.@:", *c))
            return false;
    COPY_STRING(file->chip_label, value);
    return strlen(value) < sizeof(file->chip_label);
}

static int parse_line(struct vfd_file *file, char *line, unsigned number)
{
    char *equals = strchr(line, '=');

    if (!equals)
        return EXIT_SUCCESS;
    *equals = '\0';

    const char *key = trim(line);
    char *value = unquote(trim(equals + 1));
    key = startswith_no_case(key, "export ") ?: key;
    if (streq(key, LABEL_KEY) && !(value && parse_label(value, file)))
        return complain(EXIT_FAILURE, "%s:%u: " LABEL_KEY " is not the label of a GPIO chip",
                        file->path, number);
    for (unsigned i = 0; i < VFD_KEYS; i++) {
        if (!streq(key, key_names[i]))
            continue;
        if (!value || !parse_list(value, &file->lists[i]))
            return complain(EXIT_FAILURE, "%s:%u: %s is not a list of numbers such as '0,0x41,0'",
                            file->path, number, key);
        file->lists[i].line = number;
    }
    return EXIT_SUCCESS;
}

int vfd_file_read(const char *path, struct vfd_file *ret)
{
    _cleanup_free_ char *text = NULL;
    struct reason why;
    unsigned number = 0;

    *ret = (struct vfd_file){.path = path};
    if (text_file_read(path, &text, &why) < 0)
        return complain(EXIT_FAILURE, "%s: %s", path, why.text);
    for (char *line, *rest = text; (line = strsep(&rest, "\n"));)
        if (parse_line(ret, line, ++number))
            return EXIT_FAILURE;
    return EXIT_SUCCESS;
}

int vfd_file_need(const struct vfd_file *file, enum vfd_key key, unsigned count)
{
    const struct vfd_list *list = &file->lists[key];

    if (!list->line)
        return complain(EXIT_FAILURE, "%s: %s is missing; is this an OpenVFD vfd.conf?", file->path,
                        key_names[key]);
    if (list->count < count)
        return complain(EXIT_FAILURE, "%s:%u: %s needs %u numbers, and has %u", file->path,
                        list->line, key_names[key], count, list->count);
    return EXIT_SUCCESS;
}
