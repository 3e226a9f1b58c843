// SPDX-License-Identifier: MIT
#include "simulate/simulate.h"

#include "common/alloc.h"

_Static_assert((int)WIRE_BUS == SIM_BUS,
               "the simulator uses a panel's lines as they are configured");

/* If an old board has the panel's chip and lines, this moves it to *ret. */
static void reuse_board(struct simulator *simulator, const struct panel_config *config,
                        bool same_name, struct simulated_board *ret)
{
    for (unsigned i = 0; i < simulator->n_boards && !ret->device; i++) {
        struct simulated_board *old = &simulator->boards[i];

        if (old->device && streq(old->name, config->name) == same_name &&
            sim_device_is(old->device, config->port.chip->names[0], config->lines)) {
            *ret = *old;
            old->device = NULL;
        }
    }
}

static void set_up_board(struct simulator *simulator, const struct panel_config *config,
                         struct simulated_board *board)
{
    if (!board->device) {
        board->device = check_alloc(
            sim_add_device(&simulator->sim, config->port.chip->names[0], config->lines));
        if (simulator->trace)
            trace_add_device(simulator->trace, board->device, config->name);
    }
    if (board->fingerprint != config->fingerprint) {
        sim_visit(board->device);
        board->device->model.rise_ns = config->sim_rise_ns;
        board->device->model.n_chips = config->port.options.n_chips;
        memcpy(board->device->model.addresses, config->port.addresses.items,
               config->port.addresses.count);
        board->device->model.one_way = !config->port.readable;
        sim_leave(board->device);
    }
    COPY_STRING(board->name, config->name);
    board->fingerprint = config->fingerprint;
}

static bool is_wired(struct simulator *simulator, const struct sim_contact *contact)
{
    FOR_EACH_PANEL (panel, simulator->panels) {
        const struct panel_config *config = panel_config(panel);

        for (unsigned i = 0; i < config->n_parts; i++)
            for (unsigned j = 0; j < config->parts[i].n_lines; j++)
                if (sim_contact_named(&simulator->sim, &config->parts[i].lines[j]) == contact)
                    return true;
    }
    return false;
}

static void remove_unwired_contacts(struct simulator *simulator)
{
    for (struct sim_contact *contact = simulator->sim.contacts, *next; contact; contact = next) {
        next = contact->next;
        if (!contact->is_requested && !is_wired(simulator, contact))
            sim_remove_contact(contact);
    }
}

void boards_update(struct simulator *simulator)
{
    struct panel *const *panels = simulator->panels->panels;
    struct simulated_board boards[PANELS_MAX] = {0};
    unsigned n_boards = 0;

    for (; panels[n_boards]; n_boards++)
        reuse_board(simulator, panel_config(panels[n_boards]), true, &boards[n_boards]);
    for (unsigned i = 0; i < n_boards; i++) {
        reuse_board(simulator, panel_config(panels[i]), false, &boards[i]);
        set_up_board(simulator, panel_config(panels[i]), &boards[i]);
    }
    for (unsigned i = 0; i < simulator->n_boards; i++)
        if (simulator->boards[i].device)
            sim_remove_device(&simulator->sim, simulator->boards[i].device);
    memcpy(simulator->boards, boards, sizeof(boards));
    simulator->n_boards = n_boards;
    remove_unwired_contacts(simulator);
}

struct sim_device *boards_find(const struct simulator *simulator, const struct panel *panel)
{
    const struct simulated_board *board = simulator->boards;

    while (!streq(board->name, panel_config(panel)->name))
        board++;
    return board->device;
}
