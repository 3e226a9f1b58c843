// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <stdarg.h>
#include <sys/ioctl.h>

#include "base/command.h"
#include "common/utf8.h"

int print_error(int status, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    _cleanup_free_ char *text = xvasprintf(format, arguments);
    va_end(arguments);
    utf8_make_printable(text);
    if (has_front_end())
        front_end_send_error(text);
    else
        fprintf(stderr, "ledpanelctl: %s\n", text);
    return status;
}

int report(const struct ledpanel *panel, int result)
{
    if (result >= 0)
        return EXIT_SUCCESS;
    if (result != -EBADMSG)
        return print_error(result == -EINVAL ? EXIT_USAGE : EXIT_FAILURE, "%s",
                           ledpanel_error(panel));

    _cleanup_free_ char *errors = xstrdup(ledpanel_error(panel));
    for (char *line, *rest = errors; (line = strsep(&rest, "\n"));) {
        if (has_front_end())
            front_end_send_error(line);
        else
            fprintf(stderr, "%s\n", utf8_make_printable(line));
    }
    return print_error(EXIT_FAILURE, "nothing was changed");
}

void fprint_clean(FILE *out, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    _cleanup_free_ char *text = xvasprintf(format, arguments);
    va_end(arguments);
    fputs(utf8_make_printable(text), out);
}

unsigned terminal_width(FILE *out)
{
    struct winsize size;

    return ioctl(fileno(out), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void fprint_wrapped(FILE *out, const char *format, ...)
{
    size_t width = isatty(fileno(out)) ? terminal_width(out) : SIZE_MAX, column = 0;
    va_list arguments;

    va_start(arguments, format);
    _cleanup_free_ char *text = xvasprintf(format, arguments);
    va_end(arguments);
    for (const char *word = utf8_make_printable(text); *word;) {
        size_t length = strcspn(word, " ");

        length += strspn(word + length, " ");
        if (column > 0 && column + length >= width) {
            fputc('\n', out);
            column = 0;
        }
        fwrite(word, 1, length, out);
        column += length;
        word += length;
    }
}

char *describe_wire(const struct ledpanel_wire *wire)
{
    char *text = NULL;

    if (wire->hz >= 0)
        append_string(&text, ", ", "%.4g kHz", (double)wire->hz / 1000);
    if (wire->rise_ns >= 0)
        append_string(&text, ", ", "rise time %.1f µs", (double)wire->rise_ns / 1000);
    if (wire->frames >= 0)
        append_string(&text, ", ", "%" PRId64 " frames", wire->frames);
    if (wire->failed >= 0)
        append_string(&text, ", ", "%" PRId64 " failed", wire->failed);
    else
        append_string(&text, ", ", "failures cannot be detected");
    return text;
}
