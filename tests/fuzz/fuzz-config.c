// SPDX-License-Identifier: MIT
/* Any input must give either panels that can be drawn on, or errors that are safe to print. */
#include <assert.h>

#include "common/utf8.h"
#include "config/config.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_(config_done) struct config config = {0};
    int r = config_load_bytes("fuzz.conf", data, size, &config, &errors);

    assert((r < 0) == (errors.count > 0));
    for (size_t i = 0; i < errors.count; i++)
        assert(utf8_is_valid(errors.items[i].text) && !strpbrk(errors.items[i].text, "\n\033"));

    for (unsigned i = 0; i < config.n_panels; i++) {
        const struct panel_config *panel = config.panels[i];
        struct frame frame = {0};
        struct rendering shown;

        /* No two segments share an LED, so whatever is drawn can be read back. */
        content_render(&panel->idle, &panel->layout.shape, (struct moment){0}, &shown);
        memcpy(frame.cells, shown.cells, sizeof(frame.cells));
        struct ram_bits ram[CHIPS_MAX];
        layout_encode(&panel->layout, &frame, ram);
        frame = layout_decode(&panel->layout, ram);
        for (unsigned cell = 0; cell < CELLS_MAX; cell++)
            assert(((frame.cells[cell] ^ shown.cells[cell]) & ~BIT(CELL_COLON)) == 0);
    }
    return 0;
}
