// SPDX-License-Identifier: MIT
#include "import/openvfd.h"

#include <ctype.h>

#define LABEL_SETTING "vfd_gpio_chip_name"

static const char *const setting_names[VFD_SETTINGS] = {
    "vfd_display_type", "vfd_chars", "vfd_dot_bits", "vfd_gpio_clk", "vfd_gpio_dat", "vfd_gpio_stb",
};

/* Removes the quotes and the comment. Returns NULL if anything but a comment follows the value. */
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

static int parse_assignment(struct vfd_file *file, char *text, unsigned number, struct reason *why)
{
    const char *setting = trim(strsep(&text, "="));
    char *value = text ? unquote(trim(text)) : NULL;

    if (!text)
        return 0;
    setting = startswith_no_case(setting, "export ") ?: setting;
    if (streq(setting, "functions") && value)
        snprintf(file->functions, sizeof(file->functions), " %.250s ", value);
    if (streq(setting, LABEL_SETTING) &&
        !(value && (!*value || board_set_line(&(struct board){0}, 0, value, 0))))
        return FAIL(why, -EINVAL, "%s:%u: " LABEL_SETTING " is not the label of a GPIO chip",
                    file->path, number);
    if (streq(setting, LABEL_SETTING) && value)
        COPY_STRING(file->chip_label, value);
    for (unsigned i = 0; i < VFD_SETTINGS; i++) {
        if (!streq(setting, setting_names[i]))
            continue;
        if (!value || !parse_list(value, &file->lists[i]))
            return FAIL(why, -EINVAL, "%s:%u: %s is not a list of numbers such as '0,0x41,0'",
                        file->path, number, setting);
        file->lists[i].line = number;
    }
    return 0;
}

/*
 * Module options are assignments too, but there are several per line, and lines may be continued.
 */
static int parse_options(struct vfd_file *file, char *line, unsigned number, struct reason *why)
{
    int r = 0;

    line[strcspn(line, "#")] = '\0';
    for (char *word; r == 0 && (word = strsep(&line, " \\"));)
        r = parse_assignment(file, word, number, why);
    return r;
}

int vfd_file_parse(const char *path, char *text, struct vfd_file *ret, struct reason *why)
{
    bool is_continued = false;
    unsigned number = 0;
    int r = 0;

    *ret = (struct vfd_file){.path = path};
    for (char *line; r == 0 && (line = strsep(&text, "\n"));) {
        line = trim(line);

        bool is_command = startswith(line, "options ") || startswith(line, "modprobe ") ||
                          startswith(line, "insmod ");
        bool is_options = is_continued || (is_command && strstr(line, "openvfd"));
        is_continued = is_options && *line && line[strlen(line) - 1] == '\\';
        r = (is_options ? parse_options : parse_assignment)(ret, line, ++number, why);
    }
    return r;
}

int vfd_file_need(const struct vfd_file *file, enum vfd_setting setting, unsigned count,
                  struct reason *why)
{
    const struct vfd_list *list = &file->lists[setting];

    if (!list->line)
        return FAIL(why, -EINVAL, "%s: %s is missing; is this an OpenVFD vfd.conf?", file->path,
                    setting_names[setting]);
    if (list->count < count)
        return FAIL(why, -EINVAL, "%s:%u: %s needs %u numbers, but has %u", file->path, list->line,
                    setting_names[setting], count, list->count);
    return 0;
}
