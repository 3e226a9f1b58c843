// SPDX-License-Identifier: MIT
/*
 * A panel's State, Problem and Warnings. Each fault is logged once when it begins, and once when it
 * ends.
 */
#include "common/alloc.h"
#include "common/log.h"
#include "common/utf8.h"
#include "panel/private.h"

void panel_set_problem(struct panel *panel, const struct reason *problem)
{
    if (panel->state.online == !problem &&
        (!problem || streq(panel->state.problem.text, problem->text)))
        return;

    panel->state.online = !problem;
    panel->state.problem = problem ? *problem : (struct reason){0};
    if (problem) {
        log_warning("Panel %s is offline: %s", panel->config->name, problem->text);
        panel_release_keys(panel);
    } else {
        log_info("Panel %s is online", panel->config->name);
    }
    panel->listener->changed(panel->listener, panel, CHANGED_STATE);
    /* A notification is timed only while the panel is online. */
    if (notifications_find_visible(panel, WHOLE_DISPLAY))
        panel_update(panel, 0);
}

void panel_set_part_problem(struct panel *panel, struct part *part, const struct reason *problem)
{
    if (streq(part->problem.text, problem ? problem->text : ""))
        return;
    part->problem = problem ? *problem : (struct reason){0};
    if (problem)
        log_warning("Panel %s cannot use %s: %s", panel->config->name, part->config->setting,
                    problem->text);
    else
        log_info("Panel %s can use %s again", panel->config->name, part->config->setting);
    panel->listener->changed(panel->listener, panel, CHANGED_WARNINGS);
}

static void explain_bus(const struct panel_config *config, int error, struct reason *why)
{
    const char *bus = config->lines[WIRE_BUS].text;
    bool is_spi = config->port.bus == VIA_SPI;

    if (error == WIRE_STUCK_LOW)
        reason_set(why, "%s of %s is stuck low" REMEDY "%s", is_spi ? "MISO" : "SDA or SCL", bus,
                   is_spi
                       ? "connect DIO directly to MISO and through 1 kΩ to MOSI, or set 'ack = no' "
                         "if DIO is connected only to MOSI"
                       : "check the wiring for a short circuit, the power supply and the pull-ups");
    else if (is_spi)
        reason_set(why,
                   "the %s does not respond on %s" REMEDY
                   "check the power supply, and that CLK is on SCLK, STB on the chip select and "
                   "DIO on MISO (if DIO is connected only to MOSI, set 'ack = no')",
                   config->chip_name, bus);
    else if (config->port.readable)
        reason_set(why,
                   "the %s does not respond on %s" REMEDY
                   "check the wiring and the power supply (for a board that cannot respond, remove "
                   "'bus', and set 'clk' and 'dio' to the bus's pins)",
                   config->chip_name, bus);
    else
        reason_set(why,
                   "the %s does not respond, and the controller of %s cannot ignore a NAK, so "
                   "nothing is sent" REMEDY
                   "remove 'bus', and set 'clk' and 'dio' to the bus's pins",
                   config->chip_name, bus);
}

static void explain_missing(const struct panel_config *config, uint32_t missing, const char *line,
                            struct reason *why)
{
    _cleanup_free_ char *addresses = NULL;

    FOR_EACH_BIT (chip, missing)
        append_string(&addresses, ", ", "0x%02x", config->port.addresses.items[chip]);
    reason_set(why,
               "no %s responds at %s on %s%s" REMEDY
               "check the wiring, the power supply, and that 'address' matches the board's jumpers",
               config->chip_name, addresses, line,
               count_bits(missing) < config->port.addresses.count
                   ? ", but the panel's other chips still work"
                   : "");
}

static void explain(const struct panel_config *config, int error, uint32_t missing,
                    struct reason *why)
{
    const struct gpio_name *lines = config->lines;
    const char *line = lines[config->port.bus         ? WIRE_BUS
                             : *lines[WIRE_DOUT].text ? WIRE_DOUT
                                                      : WIRE_DIO]
                           .text;

    if (missing && (error == 0 || error == WIRE_NO_ANSWER))
        explain_missing(config, missing, line, why);
    else if (config->port.bus && (error == WIRE_NO_ANSWER || error == WIRE_STUCK_LOW))
        explain_bus(config, error, why);
    else if (error == WIRE_NO_ANSWER)
        reason_set(why,
                   "the %s does not respond on %s" REMEDY
                   "check the wiring, the power supply and the pull-ups (a board that cannot "
                   "respond needs 'ack = no')",
                   config->chip_name, line);
    else if (error == WIRE_BAD_ANSWER)
        reason_set(why,
                   "the responses on %s are not valid for a %s" REMEDY
                   "check the chip type, the wiring, the power supply and the pull-ups",
                   line, config->chip_name);
    else if (error == WIRE_STUCK_LOW)
        reason_set(why,
                   "the data line %s is stuck low" REMEDY
                   "check the wiring for a short circuit, the power supply and the pull-ups",
                   line);
    else
        reason_set(why, "its %s has failed or was removed: %s",
                   config->port.bus ? "bus" : "GPIO chip", strerror(-error));
}

bool panel_collect_status(struct panel *panel)
{
    struct port_status status;
    struct reason why;

    if (!port_collect_status(&panel->link.port, &status))
        return true;
    if (status.slowdown > panel->link.status.slowdown)
        log_info("Panel %s responds only at 1/%u of its full speed; is its power supply below 5 V?",
                 panel->config->name, 1U << 2 * status.slowdown);
    if (status.rise_ns != panel->link.status.rise_ns)
        log_debug("Panel %s waits %u ns for its data line to rise", panel->config->name,
                  status.rise_ns);
    bool has_new_rate = status.lowest_hz != panel->link.status.lowest_hz;
    panel->link.status = status;
    panel->link.has_written = true;
    if (has_new_rate)
        panel->listener->changed(panel->listener, panel, CHANGED_WARNINGS);

    if (status.error || status.missing)
        explain(panel->config, status.error, status.missing, &why);
    panel_set_problem(panel, status.error || status.missing ? &why : NULL);
    panel->listener->progressed(panel->listener, panel);
    return status.error == 0 || wire_is_chip_fault(status.error);
}

struct port_health panel_wire_health(struct panel *panel)
{
    return port_collect_health(&panel->link.port);
}

const struct gpio_address *panel_lines(const struct panel *panel)
{
    return panel->link.lines;
}

const struct gpio_address *panel_part_lines(const struct panel *panel, unsigned index)
{
    const struct part *part = &panel->link.parts->items[index];

    return part->lines[0] ? part->addresses : NULL;
}

struct listener {
    void (*callback)(void *userdata, const char *name, const struct reason *why);
    void *userdata;
};

/* The warning's name is `prefix` followed by `name`. */
static _printf_(4, 5) void warn(struct listener *sink, const char *prefix, const char *name,
                                const char *format, ...)
{
    _cleanup_free_ char *whole_name = xasprintf("%s%s", prefix, name);
    struct reason why;
    va_list arguments;

    va_start(arguments, format);
    reason_vset(&why, format, arguments);
    va_end(arguments);
    sink->callback(sink->userdata, whole_name, &why);
}

static void warn_of_fonts(struct listener *sink, const struct panel_config *config)
{
    const struct shape *display = &config->layout.shape;

    for (unsigned i = 0; i < display->n_loaded_fonts; i++) {
        const struct font_file *file = config->font_files[i];
        _cleanup_free_ char *setting = xasprintf("font.%s", display->loaded_fonts[i].name);

        if (file->is_loading)
            warn(sink, "", setting, "the font is still being loaded" REMEDY "wait a moment");
        else if (*file->problem.text)
            sink->callback(sink->userdata, setting, &file->problem);
    }
    /* The height of a font that is loaded in the background was not known at startup. */
    for (unsigned i = WHOLE_DISPLAY + 1; i < config->n_regions; i++) {
        const struct shape *shape = &config->regions[i].shape;
        _cleanup_free_ char *setting = xasprintf("region.%s", config->regions[i].name);
        struct reason why;

        if (shape->font != display->font && font_check_height(shape->font, shape, &why) < 0)
            sink->callback(sink->userdata, setting, &why);
    }
}

void panel_list_warnings(const struct panel *panel, bool commands_are_run,
                         void (*callback)(void *userdata, const char *name,
                                          const struct reason *why),
                         void *userdata)
{
    const struct panel_config *config = panel->config;
    struct listener sink = {callback, userdata};

    if (panel->link.worker && !worker_is_real_time(panel->link.worker))
        warn(&sink, "", "real-time",
             "real-time priority was refused, so keys may lag under load" REMEDY
             "see PRIVILEGES in ledpaneld(8)");
    if (panel->lacks_uinput)
        warn(&sink, "", "uinput",
             "the input codes have no effect" REMEDY "allow the input device: " ALLOW_UINPUT);
    for (unsigned i = 0; i < config->n_parts; i++)
        if (*panel->link.parts->items[i].problem.text)
            callback(userdata, config->parts[i].setting, &panel->link.parts->items[i].problem);
    for (unsigned i = 0; i < config->n_warnings; i++)
        callback(userdata, config->warnings[i].setting, &config->warnings[i].why);
    warn_of_fonts(&sink, config);
    if (config->port.max_hz && config->port.max_hz < panel->link.status.lowest_hz)
        warn(&sink, "", "speed",
             "%s cannot run that slowly, and runs at %u kHz" REMEDY
             "for a lower speed, use GPIO lines",
             config->lines[WIRE_BUS].text, panel->link.status.lowest_hz / 1000);
    if (panel->link.status.lowest_hz && config->port.readable &&
        panel->link.status.lowest_hz > spi_read_hz(config->port.chip->wire))
        warn(&sink, "", "bus",
             "%s cannot run slowly enough to read from the %s, so keys may be misread" REMEDY
             "if that happens, use GPIO lines",
             config->lines[WIRE_BUS].text, config->chip_name);
    if (panel->persistent && *persistent_problem(panel->persistent)->text)
        callback(userdata, "persist", persistent_problem(panel->persistent));
    if (panel->is_time_unsynced)
        warn(&sink, "", "unsynced-clock",
             "the time is not synchronised yet, so clocks blink or show dashes" REMEDY
             "connect the machine to a network with a time service, or remove 'unsynced-clock'");
    FOR_EACH_BIT (i, panel->links_missing)
        warn(&sink, "indicator.", config->indicators[i].name,
             "no network link matches '%s'" REMEDY BY_SYSTEM(
                 "'ip link' lists their names", "this is harmless if the box has no such network"),
             config->indicators[i].pattern);
    for (unsigned i = 0; i < config->n_values; i++) {
        struct reason why = panel->values[i].problem;

        snprintf(why.text, sizeof(why.text), "%s%.480s",
                 panel->values[i].is_wanted ? "" : "at its last reading, ",
                 panel->values[i].problem.text);
        utf8_make_printable(why.text);
        if (*panel->values[i].problem.text)
            callback(userdata, config->values[i].setting, &why);
    }
    FOR_EACH_BIT (i, panel->non_numbers)
        warn(&sink, "", config->values[i].setting,
             "%s is not a number, so a condition cannot compare it" REMEDY
             "supply the number without its unit, or select it with 'field'",
             value_name(&config->values[i]));
    for (unsigned i = 0; i < config->n_conditions; i++)
        if (panel->conditions[i].is_rate_limited)
            warn(
                &sink, "condition.", config->conditions[i].name,
                "the condition changes so often that its actions are rate-limited" REMEDY
                "add an 'until', and check that no action reverses the condition that triggers it");
    for (unsigned i = 0; i < config->n_actions && !commands_are_run; i++)
        if (config->actions[i].verb == ACTION_RUN)
            warn(&sink, "action.", config->actions[i].setting,
                 "its command is not run, because ledpanel-actions is not running or has rejected "
                 "the configuration" REMEDY BY_SYSTEM(
                     "fix any errors and reload, or enable it with: sudo "
                     "systemctl enable --now ledpanel-actions",
                     "remove the action, because the add-on runs no commands"));
}
