// SPDX-License-Identifier: MIT
#include "rig.h"

#include "common/alloc.h"
#include "common/time.h"
#include "engine/attach.h"

struct sim rig_sim;
static struct config config;
static struct wire_lines lines;
static struct board boards[RIG_BOARDS_MAX];

#define FOR_EACH_BOARD(b) for (struct board *b = boards; b < boards + config.n_panels; b++)

int rig_teardown(void **state)
{
    if (lines.gpio)
        lines.gpio->close(lines.gpio);
    lines.gpio = NULL;
    while (rig_sim.devices)
        sim_remove_device(&rig_sim, rig_sim.devices);
    while (rig_sim.contacts)
        sim_remove_contact(rig_sim.contacts);
    config_done(&config);
    return 0;
}

void rig_restart_with(struct port *first_port)
{
    struct port_wiring members[RIG_BOARDS_MAX] = {0};
    struct reason why;

    if (lines.gpio)
        lines.gpio->close(lines.gpio);
    rig_sim.virtual_ns += NSEC_PER_MSEC;
    FOR_EACH_BOARD (board) {
        port_init(&board->port, &board->config->port);
        board->due_ns = NEVER;
        board->status = (struct port_status){0};
        members[board - boards].port = board == boards ? first_port : &board->port;
        if (board->config->port.bus)
            members[board - boards].lines[WIRE_BUS] = board->device->lines[MODEL_CLK];
        else
            memcpy(members[board - boards].lines, board->device->lines,
                   sizeof(board->device->lines));
    }
    assert_int_equal(ports_attach(&rig_sim.backend, members, config.n_panels, &lines, &why), 0);
}

void rig_restart(void)
{
    rig_restart_with(&boards->port);
}

struct board *rig_load(const char *format, ...)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    const char *text = FORMAT_ARGUMENTS(format);

    rig_teardown(NULL);
    if (config_load_bytes("test.conf", text, strlen(text), &config, &errors) < 0)
        fail_msg("%s\n%s", text, errors.items[0].text);
    sim_init(&rig_sim);
    rig_sim.virtual_time = true;

    FOR_EACH_BOARD (board) {
        struct panel_config *panel = config.panels[board - boards];
        struct sim_device *device =
            check_alloc(sim_add_device(&rig_sim, panel->port.chip->names[0], panel->lines));

        *board = (struct board){
            .config = panel,
            .device = device,
            .model = &device->model,
            .request.state = {.mode = panel->mode, .brightness = panel->brightness, .on = true},
        };
        device->model.rise_ns = panel->sim_rise_ns;
        device->model.n_chips = panel->port.options.n_chips;
        memcpy(device->model.addresses, panel->port.addresses.items, panel->port.addresses.count);
        device->model.one_way = !panel->port.readable;
    }
    rig_restart();
    return boards;
}

char *rig_section(const char *chip, const char *settings)
{
    return xasprintf("[panel p]\nchip = %s\nclk = GPIO1\ndio = GPIO2\n%s\n%s", chip,
                     chip_find(chip)->wire->protocol->has_strobe ? "stb = GPIO3" : "", settings);
}

struct board *rig_chip(const char *chip, const char *format, ...)
{
    _cleanup_free_ char *section = rig_section(chip, FORMAT_ARGUMENTS(format));

    return rig_load("%s", section);
}

const char *error_in(const char *chip, const char *settings)
{
    static struct reason why;
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_free_ char *text = rig_section(chip, settings);
    _cleanup_(config_done) struct config rejected = {0};

    assert_int_equal(config_load_bytes("f", text, strlen(text), &rejected, &errors), -EBADMSG);
    COPY_STRING(why.text, errors.items[0].text);
    return why.text;
}

struct board *rig_bare(const struct chip *chip)
{
    struct board *board = rig_chip(chip->names[0], "digits = none\n%s",
                                   chip->banks[PIN_KEY].pins ? "keys = all" : "");

    board_send(board);
    return board;
}

static void serve(struct board *board)
{
    struct input_sample sample;
    bool news = false;

    board->due_ns = port_serve(&board->port, &news);
    port_collect_status(&board->port, &board->status);
    while (scanner_pop(&board->port.scanner, &sample)) {
        board->n_key_changes += sample.keys != board->keys;
        board->keys = sample.keys;
        board->switches = sample.switches;
        board->detents += sample.detents[0];
    }
}

void rig_run(unsigned ms)
{
    uint64_t end_ns = rig_sim.virtual_ns + ms * NSEC_PER_MSEC;

    for (;;) {
        struct board *next = boards;

        FOR_EACH_BOARD (board)
            if (board->due_ns < next->due_ns)
                next = board;
        rig_sim.virtual_ns = MAX(rig_sim.virtual_ns, MIN(next->due_ns, end_ns));
        if (next->due_ns > end_ns)
            break;
        serve(next);
    }
    FOR_EACH_BOARD (board)
        board_settle(board);
}

void board_settle(struct board *board)
{
    rig_sim.virtual_ns += board->model->rise_ns;
    model_settle(board->model, rig_sim.virtual_ns);
}

void board_send(struct board *board)
{
    board->request.serial++;
    port_submit(&board->port, &board->request);
    serve(board);
    board_settle(board);
}

void board_show_cells(struct board *board, const uint32_t *cells)
{
    struct frame frame = {0};

    memcpy(frame.cells, cells, board->config->layout.shape.n_cells * sizeof(*cells));
    layout_encode(&board->config->layout, &frame, board->request.state.ram);
    board_send(board);
}

void board_show(struct board *board, const char *text)
{
    struct content content = {0};
    struct rendering shown;

    COPY_STRING(content.text, text);
    content_render(&content, &board->config->layout.shape, (struct moment){0}, &shown);
    board_show_cells(board, shown.cells);
}

void board_show_leds(struct board *board, const struct led_set *leds)
{
    for (unsigned chip = 0; chip < board->config->layout.n_chips; chip++)
        board->request.state.ram[chip] = ram_bits_of(board->config->port.chip, leds);
    board_send(board);
}

const char *board_frames(struct board *board)
{
    static char text[5 * MODEL_LOG_SIZE];
    char *out = text;

    for (*out = '\0'; board->n_logged < board->model->n_logged; board->n_logged++) {
        unsigned entry = board->model->log[board->n_logged % MODEL_LOG_SIZE];
        const char *gap = entry & MODEL_LOG_FIRST ? " | " : " ";

        if (board->model->n_logged - board->n_logged < MODEL_LOG_SIZE)
            out += sprintf(out, "%s%02X", out == text ? "" : gap, entry & 0xFF);
    }
    return text;
}

const char *board_ram(const struct board *board)
{
    unsigned size = board->model->type->ram_size;
    uint32_t bytes[MODEL_CHIPS_MAX * MODEL_RAM_MAX];

    for (unsigned i = 0; i < board->model->n_chips * size; i++)
        bytes[i] = board->model->chips[i / size].ram[i % size];
    return as_hex(bytes, board->model->n_chips * size);
}

static struct chip_mode offered_pins(const struct board *board)
{
    const struct chip *chip = board->config->port.chip;

    if (chip->modes[0].grids)
        return chip->modes[board->request.state.mode];
    /* A mode of the AIP1721 may have taken the SEG pins from 20 up. */
    return (struct chip_mode){chip->banks[PIN_GRID].pins,
                              chip->banks[PIN_SEG].pins &
                                  (board->request.state.mode ? BITS(0, 19) : UINT32_MAX)};
}

struct led_set board_pattern(const struct board *board, unsigned seed)
{
    struct chip_mode pins = offered_pins(board);
    struct led_set leds = {0};

    FOR_EACH_BIT (grid, pins.grids)
        leds.segs[grid] = next_random(&seed) & pins.segs;
    return leds;
}

bool board_chip_shows(const struct board *board, unsigned index, const struct led_set *leds)
{
    FOR_EACH_BIT (grid, offered_pins(board).grids)
        for (unsigned seg = 0; seg < 32; seg++)
            if (model_is_lit(board->model, index, grid, seg) != !!(leds->segs[grid] & BIT(seg)))
                return false;
    return board->model->chips[index].on && !board->model->chips[index].blink;
}

bool board_shows(const struct board *board, const struct led_set *leds)
{
    for (unsigned i = 0; i < board->model->n_chips; i++)
        if (!board_chip_shows(board, i, leds))
            return false;
    return true;
}

void board_set_key(struct board *board, unsigned key_pin, unsigned scan_pin, bool pressed)
{
    board->model->keys[key_pin] &= ~BIT(scan_pin);
    board->model->keys[key_pin] |= pressed ? BIT(scan_pin) : 0;
}

void assert_no_rule_broken(const struct board *board)
{
    for (unsigned rule = 0; rule < MODEL_RULES; rule++)
        if (board->model->broken[rule])
            fail_msg("%s: %s", board->config->chip_name, model_rule_names[rule]);
}
