// SPDX-License-Identifier: MIT
#include <ctype.h>

#include "base/command.h"

bool (*answer_still_applies)(void);

char *ask(char answer[ANSWER_SIZE], const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    _cleanup_free_ char *question = xvasprintf(format, arguments);
    va_end(arguments);
    fflush(stdout);
    fprint_wrapped(stderr, "%s ", question);
    if (fgets(answer, ANSWER_SIZE, stdin))
        return !answer_still_applies || answer_still_applies() ? trim(answer) : NULL;
    fputc('\n', stderr);
    print_error(EXIT_FAILURE, "the input ended before the last question was answered");
    return NULL;
}

int ask_yes_no(const char *question)
{
    for (;;) {
        char buffer[ANSWER_SIZE], *answer = ask(buffer, "%s (y/n)", question);

        if (!answer)
            return -EIO;
        if (*answer && strchr("yYnN", *answer))
            return tolower(*answer) == 'y';
    }
}
