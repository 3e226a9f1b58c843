// SPDX-License-Identifier: MIT
#include "wiring/plan.h"

#include "base/writer.h"
#include "wire/wire.h"

/* `is_off` writes the setting as a comment. */
static void write_on_or_off(char **text, bool is_off, const char *name, const char *value)
{
    _cleanup_free_ char *line = NULL;

    write_setting(is_off ? &line : text, name, "%s", value);
    write_commented_out(text, line ?: "");
}

static void write_chain(char **text, const struct chain *chain)
{
    const char *side = chain->enters_left ? "left" : "right";

    if (chain->height == 1) {
        write_setting(text, "chain", "%u", chain->width);
        write_setting(text, "chain-from", "%s", side);
    } else if (chain->height > 1) {
        write_setting(text, "chain", "%ux%u", chain->width, chain->height);
        write_setting(text, "chain-from", "%s-%s", chain->enters_top ? "top" : "bottom", side);
        write_setting(text, "chain-path", "%s", chain->is_snake ? "snake" : "zigzag");
    }
}

char *plan_format(const struct plan *plan, const char *panel)
{
    char *text = xstrdup(plan->notes ?: "");

    write_header(&text, panel);
    if (*plan->module)
        write_setting(&text, "module", "%s", plan->module);
    else
        write_setting(&text, "chip", "%s", plan->chip);
    if (*plan->bus)
        write_setting(&text, "bus", "%s", plan->bus);
    for (unsigned i = 0; i < plan->n_lines; i++)
        write_on_or_off(&text, *plan->bus, wire_role_names[i], plan->lines[i]);
    if (*plan->addresses)
        write_setting(&text, "address", "%s", plan->addresses);
    write_chain(&text, &plan->chain);
    /* The speed of an I²C bus is set by the kernel. */
    if (plan->khz && !startswith(plan->bus, "i2c"))
        write_setting(&text, "speed", "%ukHz", plan->khz);
    if (plan->cannot_answer) {
        write_comment(&text, "%s", plan->ack_comment ?: "");
        write_setting(&text, "ack", "no");
    }
    if (!plan_has_wiring(plan))
        write_setting(&text, "digits", "none");
    /* With `ack = no` no key can be read, so the keys stay in the file as comments. */
    FOR_EACH_SETTING (setting, &plan->wiring)
        write_on_or_off(&text, plan->cannot_answer && startswith(setting->name, "key."),
                        setting->name, setting->value);
    return text;
}

void plan_forget_wiring(struct plan *plan)
{
    *plan->module = '\0';
    section_done(&plan->wiring);
}

void plan_done(struct plan *plan)
{
    for (unsigned i = 0; i < BOARD_LINES; i++)
        free(plan->lines[i]);
    section_done(&plan->wiring);
    free(plan->notes);
    *plan = (struct plan){0};
}
