// SPDX-License-Identifier: MIT
#include <ctype.h>

#include "base/command.h"

bool (*answer_still_applies)(void);

void question_done(struct question *question)
{
    paths_done(&question->problems);
    paths_done(&question->choices);
}

char *ask_about(const struct question *question, char answer[ANSWER_SIZE], const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    _cleanup_free_ char *text = xvasprintf(format, arguments);
    va_end(arguments);
    fflush(stdout);
    if (has_front_end())
        front_end_send_question(question, text);
    else
        fprint_wrapped(stderr, "%s ", text);
    if (fgets(answer, ANSWER_SIZE, stdin))
        return !answer_still_applies || answer_still_applies() ? trim(answer) : NULL;
    fputc('\n', stderr);
    print_error(EXIT_FAILURE, "the input ended before the last question was answered");
    return NULL;
}

int ask_yes_no_about(const struct question *question, const char *text)
{
    for (;;) {
        char buffer[ANSWER_SIZE];
        char *answer = ask_about(question, buffer, "%s%s", text, has_front_end() ? "" : " (y/n)");

        if (!answer)
            return -EIO;
        if (*answer && strchr("yYnN", *answer))
            return tolower(*answer) == 'y';
    }
}
