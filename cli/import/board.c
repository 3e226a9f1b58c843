// SPDX-License-Identifier: MIT
#include "import/board.h"

#include <ctype.h>

#include "common/hash.h"
#include "common/line-names.h"

/* Only a whole word matches, so that "audio" does not match dio and "update" does not match dat. */
#define WHOLE_WORD "?(*[!a-z]|*gpio|*vfd|*led)%s?([!a-z]*|gpio*|pin*)"

int role_in_name(const char *name)
{
    struct reason unused;

    for (const struct line_alias *alias = line_aliases; alias->name; alias++) {
        _cleanup_free_ char *pattern =
            strcasestr(name, alias->name) ? xasprintf(WHOLE_WORD, alias->name) : NULL;

        if (pattern && matches_no_case(pattern, name))
            return parse_choice(alias->setting, wire_role_names, BOARD_LINES, &unused);
    }
    return -ENOENT;
}

const char *chip_named_in(const char *text)
{
    const char *best = NULL, *best_at = NULL;

    for (size_t i = 0; i < n_known_chips; i++) {
        for (const char *const *name = known_chips[i].names; *name; name++) {
            const char *at = strcasestr(text, *name);

            if (at && (!best || at < best_at || (at == best_at && strlen(*name) > strlen(best)))) {
                best = *name;
                best_at = at;
            }
        }
    }
    return best;
}

unsigned chip_count_lines(const char *name)
{
    return 2U + chip_find(name)->wire->protocol->has_strobe;
}

bool board_set_line(struct board *board, unsigned role, const char *label, unsigned offset)
{
    for (const char *c = label; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("-_.@:", *c))
            return false;
    if (!*label || strlen(label) >= LABEL_SIZE || offset > UINT16_MAX)
        return false;
    COPY_STRING(board->lines[role].label, label);
    board->lines[role].offset = offset;
    board->n_lines = MAX(board->n_lines, role + 1);
    return true;
}

/*
 * Removes the colon's LEDs from an icon. A lit icon would otherwise prevent the colon from
 * blinking.
 */
static void yield_to_colons(struct board *board, const struct wiring *wiring, struct part *icon)
{
    bool was_found = part_is_found(icon);

    for (unsigned i = 0; i < wiring->n_digits * 32; i++)
        icon->segs_of_grid[i % 32] &= ~wiring->segments[i / 32][SEGMENT_COLON].segs_of_grid[i % 32];
    if (!part_is_found(icon))
        board_note(board, "The icon '%s' is omitted because %s.", icon->name,
                   was_found ? "its LED belongs to the colon" : "it has no LED of its own");
}

void board_set_wiring(struct board *board, struct wiring *wiring)
{
    for (struct part *icon = wiring->icons; icon < wiring->icons + wiring->n_icons; icon++) {
        yield_to_colons(board, wiring, icon);
        icon->source = usual_source(icon->name) ?: icon->source;
    }
    wiring_add_settings(&board->wiring, wiring);
}

void board_guess_chip(struct board *board, const char *name)
{
    const char *named = chip_named_in(name);
    bool has_strobe = board->n_lines == BOARD_LINES,
         suits = named && chip_count_lines(named) == 2U + has_strobe;

    COPY_STRING(board->chip, suits ? named : has_strobe ? "fd628" : "fd6551");
    board->cannot_answer = has_strobe;
    board_note(
        board,
        "This source gives only the pins, and they may be wrong. The chip is a guess based on %s. "
        "To detect the chip and the wiring, run '" SUDO "ledpanelctl setup' with this source.",
        suits ? "a name in the source" : "the number of lines");
}

static char *board_line_name(const struct board_line *line)
{
    return streq(line->label, PI_HEADER) ? xasprintf("GPIO%u", line->offset)
                                         : xasprintf("%s:%u", line->label, line->offset);
}

void plan_from_board(const struct board *board, struct plan *ret)
{
    *ret = (struct plan){
        .n_lines = MIN(board->n_lines, BOARD_LINES),
        .khz = board->khz,
        .cannot_answer = board->cannot_answer,
        .order_is_guess = board->order_is_guess,
        .source = board,
    };
    COPY_STRING(ret->chip, board->chip);
    COPY_STRING(ret->bus, board->bus);
    if (board->address)
        snprintf(ret->addresses, sizeof(ret->addresses), "0x%02x", board->address);
    for (unsigned i = 0; i < ret->n_lines; i++)
        ret->lines[i] = board_line_name(&board->lines[i]);
    section_add_all(&ret->wiring, &board->wiring);
}

char *board_format(const struct board *board, const char *panel)
{
    _cleanup_(plan_done) struct plan plan;
    const struct setting *digits = section_find(&board->wiring, "digits");

    plan_from_board(board, &plan);
    write_comment(&plan.notes, "Imported from %s.", board->origin);
    append_string(&plan.notes, "", "%s", board->notes ?: "");
    plan.ack_comment =
        "The board may be unable to send data back. Remove 'ack' to try reading its keys.";
    if (board_has_wiring(board) && !(digits && setting_is_none(digits)))
        section_add(&plan.wiring, "idle", "clock");
    return plan_format(&plan, panel);
}

void board_done(struct board *board)
{
    section_done(&board->wiring);
    section_done(&board->wiring_by_node_order);
    free(TAKE_PTR(board->notes));
}

static unsigned rank_of(const struct board *board)
{
    return 2U * !board->is_disabled + board_has_wiring(board);
}

uint64_t board_hash(const struct board *board)
{
    const unsigned numbers[] = {board->address, board->khz};
    uint64_t hash = hash_setting(section_hash(&board->wiring), board->chip, board->bus);

    for (const struct board_line *line = board->lines; line < board->lines + board->n_lines; line++)
        hash = hash_bytes(hash_string(hash, line->label), &line->offset, sizeof(line->offset));
    return hash_bytes(hash, numbers, sizeof(numbers));
}

static bool is_same(const struct board *a, const struct board *b)
{
    return rank_of(a) == rank_of(b) && board_hash(a) == board_hash(b);
}

void boards_add(struct boards *boards, struct board *board)
{
    size_t place = 0;

    while (place < boards->count && rank_of(&boards->items[place]) >= rank_of(board))
        if (is_same(&boards->items[place++], board))
            place = BOARDS_MAX;
    if (place == BOARDS_MAX) {
        board_done(board);
        return;
    }
    if (boards->count == BOARDS_MAX)
        board_done(&boards->items[--boards->count]);
    memmove(boards->items + place + 1, boards->items + place,
            (boards->count++ - place) * sizeof(*board));
    boards->items[place] = *board;
    board->wiring = board->wiring_by_node_order = (struct section){0};
    board->notes = NULL;
}

void boards_done(struct boards *boards)
{
    while (boards->count > 0)
        board_done(&boards->items[--boards->count]);
}
