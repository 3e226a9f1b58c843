// SPDX-License-Identifier: MIT
#include "watch/watch.h"

#include <signal.h>
#include <sys/signalfd.h>
#include <termios.h>

/* The alternate screen, without a cursor. */
#define ENTER "\033[?1049h\033[?25l"
#define LEAVE "\033[?25h\033[?1049l"

static struct termios original;
static bool has_original;

static void take_over(void)
{
    has_original = tcgetattr(STDIN_FILENO, &original) == 0;
    if (has_original) {
        struct termios single_keys = original;

        single_keys.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
        tcsetattr(STDIN_FILENO, TCSANOW, &single_keys);
    }
    fputs(ENTER, stdout);
}

int terminal_enter(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGWINCH};
    static char buffer[256 * 1024];
    sigset_t mask;

    sigemptyset(&mask);
    for (size_t i = 0; i < ELEMENTSOF(numbers); i++)
        sigaddset(&mask, numbers[i]);
    sigprocmask(SIG_BLOCK, &mask, NULL);
    setvbuf(stdout, buffer, _IOFBF, sizeof(buffer));
    take_over();
    return signalfd(-1, &mask, SFD_CLOEXEC);
}

void terminal_leave(void)
{
    fputs(LEAVE, stdout);
    fflush(stdout);
    if (has_original)
        tcsetattr(STDIN_FILENO, TCSANOW, &original);
}

bool terminal_handle_signal(int fd)
{
    struct signalfd_siginfo info;

    if (read(fd, &info, sizeof(info)) != sizeof(info))
        return false;
    if (info.ssi_signo == SIGTSTP) {
        terminal_leave();
        raise(SIGSTOP);
        take_over();
    }
    return info.ssi_signo == SIGTSTP || info.ssi_signo == SIGWINCH;
}

/* Synchronized output (mode 2026) prevents tearing. The whole picture is sent in one write. */
void terminal_begin_picture(void)
{
    fputs("\033[?2026h\033[H\033[J", stdout);
}

void terminal_end_picture(void)
{
    fputs("\033[?2026l", stdout);
    fflush(stdout);
}

size_t terminal_read(int *strokes, size_t most)
{
    unsigned char bytes[64];
    ssize_t length = read(STDIN_FILENO, bytes, MIN(sizeof(bytes), most));
    size_t count = 0;

    for (ssize_t i = 0; i < length; i++) {
        if (bytes[i] != '\033' || i + 2 >= length) {
            strokes[count++] = bytes[i];
            continue;
        }
        /* A sequence ends at its first letter or tilde; A to D are the arrows. */
        for (i += 2; i + 1 < length && bytes[i] < '@';)
            i++;
        strokes[count++] = bytes[i] >= 'A' && bytes[i] <= 'D' ? STROKE_UP + bytes[i] - 'A' : 0;
    }
    return count;
}
