// SPDX-License-Identifier: MIT
#include "import/source.h"

#include <ctype.h>

#define DIGITS "0123456789"
#define CANDIDATES_MAX 8

struct listing {
    char label[LABEL_SIZE];
    unsigned long base, count;
    struct {
        struct board_line line;
        char user[LABEL_SIZE];
        int role; /* negative if the consumer's name gives no role */
    } rows[CANDIDATES_MAX];
    unsigned n_rows, periphs_count;
};

bool is_listing(const char *text)
{
    for (const char *row = text; strstr(text, "GPIOs") && (row = strstr(row, "gpio")); row++)
        if (isdigit((unsigned char)row[4 + strspn(row + 4, "- ")]))
            return true;
    return false;
}

/* "gpiochip0: GPIOs 427-511, parent: ..., LABEL:", or "gpiochip1: 32 GPIOs, ..., LABEL:". */
static void read_header(struct listing *listing, char *line, const char *word)
{
    const char *range = word + strlen("GPIOs") + strspn(word + strlen("GPIOs"), " ");
    char *end, *sleeps = strstr(line, "can sleep");

    listing->base = strtoul(range, &end, 10);
    if (end > range)
        listing->count = strtoul(end + strcspn(end, DIGITS), NULL, 10) - listing->base + 1;
    else
        listing->count = strtoul(strchr(line, ':') ? strchr(line, ':') + 1 : line, NULL, 10);

    end = sleeps ?: line + strlen(line);
    while (end > line && strchr(":, ", end[-1]))
        end--;
    *end = '\0';
    COPY_STRING(listing->label, trim(strrchr(line, ',') ? strrchr(line, ',') + 1 : end));
}

/* "gpio-230 (NAME |USER ) out hi", or without the name and the bar. */
static void read_row(struct listing *listing, char *rest)
{
    char *end;
    unsigned long number = strtoul(rest + strspn(rest, "- "), &end, 10);
    char *user = strchr(end, '|') ?: strchr(end, '(');

    if (!user || !isdigit((unsigned char)rest[strspn(rest, "- ")]) || !*listing->label ||
        number < listing->base || number - listing->base >= MIN(listing->count, UINT16_MAX))
        return;
    user[strcspn(user, ")")] = '\0';
    user = trim(user + 1);
    if (strlen(user) >= LABEL_SIZE || listing->n_rows == CANDIDATES_MAX ||
        !(chip_named_in(user) || matches_no_case("*vfd*", user) ||
          (matches_no_case("@(led|disp|panel)*", user) && role_in_name(user) >= 0)))
        return;

    __typeof__(*listing->rows) *row = &listing->rows[listing->n_rows++];
    COPY_STRING(row->line.label, listing->label);
    COPY_STRING(row->user, user);
    row->line.offset = (unsigned)(number - listing->base);
    row->role = role_in_name(user);
    if (matches_no_case("?(periphs-)banks", listing->label))
        listing->periphs_count = (unsigned)listing->count;
}

static void make_board(const struct listing *listing, struct boards *boards)
{
    _cleanup_(board_done) struct board board = {.origin = "a listing of GPIO lines",
                                                .periphs_count = listing->periphs_count};
    uint32_t roles = 0;

    if (listing->n_rows < 2 || listing->n_rows > BOARD_LINES) {
        reason_set(&boards->refusal,
                   "a panel's driver holds %u of the listed lines, but a panel needs 2 or 3",
                   listing->n_rows);
        return;
    }
    for (unsigned i = 0; i < listing->n_rows; i++)
        roles |= listing->rows[i].role >= 0 ? BIT(listing->rows[i].role) : 0;
    board.order_is_guess = roles != BITS(0, listing->n_rows - 1);
    for (unsigned i = 0; i < listing->n_rows; i++)
        if (!board_set_line(&board, board.order_is_guess ? i : (unsigned)listing->rows[i].role,
                            listing->rows[i].line.label, listing->rows[i].line.offset))
            return;
    board_guess_chip(&board, listing->rows->user);
    if (board.order_is_guess)
        board_note(&board, "The role of each line is also a guess.");
    boards_add(boards, &board);
}

void listing_read(char *text, struct boards *boards)
{
    struct listing listing = {0};

    for (char *line; (line = strsep(&text, "\n"));) {
        char *header = strstr(line, "GPIOs"), *row = strstr(line, "gpio");

        if (header)
            read_header(&listing, line, header);
        else if (row)
            read_row(&listing, row + strlen("gpio"));
    }
    make_board(&listing, boards);
}
