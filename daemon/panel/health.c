// SPDX-License-Identifier: MIT
/* A panel's State, Problem and Warnings. Each fault is logged once, when it begins and when it
 * ends. */
#include "base/log.h"
#include "panel/private.h"

void panel_set_problem(struct panel *panel, const char *problem)
{
    if (panel->state.online == !problem && streq(panel->state.problem.text, problem ?: ""))
        return;

    panel->state.online = !problem;
    reason_set(&panel->state.problem, "%s", problem ?: "");
    if (problem) {
        log_warning("Panel %s is offline: %s", panel->config->name, problem);
        panel_release_keys(panel);
    } else {
        log_info("Panel %s is online", panel->config->name);
    }
    panel->listener->changed(panel->listener, panel, CHANGED_STATE);
}

static void explain_bus(const struct panel_config *config, int error, struct reason *why)
{
    const char *bus = config->lines[WIRE_BUS].text;
    bool is_spi = config->port.bus == VIA_SPI;

    if (error == WIRE_STUCK_LOW)
        reason_set(why, "%s of %s is stuck low; %s", is_spi ? "MISO" : "SDA or SCL", bus,
                   is_spi ? "join DIO to MISO, and through 1 kΩ to MOSI, or set 'ack = no' if DIO "
                            "is on MOSI alone"
                          : "check the wiring for a short, the supply and the pull-ups");
    else if (is_spi)
        reason_set(
            why,
            "the %s does not answer on %s; check the supply, and that CLK is on SCLK, STB on "
            "the chip select and DIO on MISO (if DIO is on MOSI alone, set 'ack = no')",
            config->chip_name, bus);
    else if (config->port.readable)
        reason_set(why,
                   "the %s does not answer on %s; check the wiring and the supply (a board that "
                   "cannot answer works on the same pins as the GPIO lines 'clk' and 'dio')",
                   config->chip_name, bus);
    else
        reason_set(why,
                   "the %s does not answer, and the controller of %s cannot ignore a NAK, so "
                   "nothing is sent; use its pins as the GPIO lines 'clk' and 'dio'",
                   config->chip_name, bus);
}

static void explain(const struct panel_config *config, int error, struct reason *why)
{
    const struct gpio_name *lines = config->lines;
    const char *line = lines[config->port.bus         ? WIRE_BUS
                             : *lines[WIRE_DOUT].text ? WIRE_DOUT
                                                      : WIRE_DIO]
                           .text;

    if (config->port.bus && (error == WIRE_NO_ANSWER || error == WIRE_STUCK_LOW))
        explain_bus(config, error, why);
    else if (error == WIRE_NO_ANSWER)
        reason_set(why,
                   "the %s does not answer on %s; check the wiring, the supply and the pull-ups (a "
                   "board that cannot answer needs 'ack = no')",
                   config->chip_name, line);
    else if (error == WIRE_BAD_ANSWER)
        reason_set(why,
                   "the answers on %s make no sense for a %s; check the chip's type, the wiring, "
                   "the supply and the pull-ups",
                   line, config->chip_name);
    else if (error == WIRE_STUCK_LOW)
        reason_set(why,
                   "the data line %s is stuck low; check the wiring for a short, the supply and "
                   "the pull-ups",
                   line);
    else
        reason_set(why, "its %s has failed or is gone: %s", config->port.bus ? "bus" : "GPIO chip",
                   strerror(-error));
}

bool panel_collect_status(struct panel *panel)
{
    struct port_status status;
    struct reason why;

    if (!port_collect_status(&panel->port, &status))
        return true;
    if (status.slowdown > panel->status.slowdown)
        log_info("Panel %s answers only at 1/%u of its full speed; is its supply below 5 V?",
                 panel->config->name, 1U << 2 * status.slowdown);
    if (status.rise_ns != panel->status.rise_ns)
        log_debug("Panel %s allows its data line %u ns to rise", panel->config->name,
                  status.rise_ns);
    bool has_new_rate = status.lowest_hz != panel->status.lowest_hz;
    panel->status = status;
    panel->has_written = true;
    if (has_new_rate)
        panel->listener->changed(panel->listener, panel, CHANGED_WARNINGS);

    if (status.error)
        explain(panel->config, status.error, &why);
    panel_set_problem(panel, status.error ? why.text : NULL);
    panel->listener->progressed(panel->listener, panel);
    return status.error == 0 || wire_is_chip_fault(status.error);
}

struct port_health panel_wire_health(struct panel *panel)
{
    return port_collect_health(&panel->port);
}

const struct gpio_address *panel_lines(const struct panel *panel)
{
    return panel->lines;
}

void panel_list_warnings(const struct panel *panel, bool commands_are_run,
                         void (*tell)(void *userdata, const char *setting, const char *text),
                         void *userdata)
{
    const struct panel_config *config = panel->config;
    struct reason text;

    if (panel->worker && !worker_is_real_time(panel->worker))
        tell(userdata, "real-time",
             "real-time priority was refused, so keys may lag under load; see PRIVILEGES in "
             "ledpaneld(8)");
    if (panel->lacks_uinput)
        tell(userdata, "uinput",
             "the input codes have no effect until you allow the input device: sudo "
             "ledpanel-allow uinput");
    for (size_t i = 0; i < config->warnings.n_settings; i++)
        tell(userdata, config->warnings.settings[i].name, config->warnings.settings[i].value);
    if (config->port.max_hz && config->port.max_hz < panel->status.lowest_hz) {
        reason_set(&text, "%s cannot go so slowly, and runs at %u kHz; for less, use GPIO lines",
                   config->lines[WIRE_BUS].text, panel->status.lowest_hz / 1000);
        tell(userdata, "speed", text.text);
    }
    if (panel->doubts_time)
        tell(
            userdata, "unsynced-clock",
            "the time is not synchronised yet, so clocks blink or show dashes; connect the machine "
            "to a network with a time service, or remove 'unsynced-clock'");
    FOR_EACH_BIT (i, panel->links_missing) {
        char setting[2 * NAME_SIZE];

        snprintf(setting, sizeof(setting), "indicator.%s", config->indicators[i].name);
        reason_set(&text, "no network link matches '%s'; 'ip link' lists their names",
                   config->indicators[i].pattern);
        tell(userdata, setting, text.text);
    }
    for (unsigned i = 0; i < config->n_values; i++) {
        reason_set(&text, "%s%s", panel->values[i].is_wanted ? "" : "at its last reading, ",
                   panel->values[i].problem.text);
        if (*panel->values[i].problem.text)
            tell(userdata, config->values[i].setting, text.text);
    }
    for (unsigned i = 0; i < config->n_actions && !commands_are_run; i++) {
        if (config->actions[i].verb != ACTION_RUN)
            continue;
        reason_set(&text, "action.%s", config->actions[i].setting);
        tell(userdata, text.text,
             "its command is not run, as ledpanel-actions is off or has refused the configuration; "
             "turn it on with: sudo systemctl enable --now ledpanel-actions");
    }
}
