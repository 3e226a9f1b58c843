// SPDX-License-Identifier: MIT
#include "simulate/simulate.h"

#include "dbus/service.h"

static struct sim_panel sim_panel_of(const struct panel_object *object)
{
    struct simulator *simulator = object->objects->extension.userdata;

    return (struct sim_panel){simulator->panels, object->panel,
                              boards_find(simulator, object->panel), &simulator->sim};
}

/* sd-bus has checked the signature, so the arguments can be read. All start with a name. */
static METHOD(method_operate)
{
    const char *method = sd_bus_message_get_member(message), *name = "";
    struct sim_panel target = sim_panel_of(userdata);
    uint32_t number = 0, per_second = 0;
    struct reason why;

    sd_bus_message_read(message, sd_bus_message_get_signature(message, true), &name, &number,
                        &per_second);

    int r = streq(method, "SetKey")      ? sim_panel_set_key(target, name, number, &why)
            : streq(method, "SetSwitch") ? sim_panel_set_switch(target, name, number, &why)
            : streq(method, "Turn") ? sim_panel_turn(target, name, (int)number, per_second, &why)
                                    : sim_panel_inject(target, name, number, &why);
    return r < 0 ? bus_error(error, r, why.text) : sd_bus_reply_method_return(message, NULL);
}

static int append_leds(sd_bus_message *message, const struct panel_config *config,
                       const struct sim_view *view)
{
    sd_bus_message_open_container(message, 'a', "s");
    for (unsigned grid = 0; grid < ELEMENTSOF(view->leds.segs); grid++) {
        FOR_EACH_BIT (seg, view->leds.segs[grid]) {
            char name[PIN_NAME_SIZE];

            crossing_name(config->port.chip, PIN_GRID, grid, seg, name);
            sd_bus_message_append(message, "s", name);
        }
    }
    return sd_bus_message_close_container(message);
}

static int append_violations(sd_bus_message *message, const struct model *model)
{
    sd_bus_message_open_container(message, 'a', "{su}");
    for (unsigned rule = 0; rule < MODEL_RULES; rule++)
        if (model->broken[rule])
            sd_bus_message_append(message, "{su}", model_rule_names[rule], model->broken[rule]);
    return sd_bus_message_close_container(message);
}

static int append_frames(sd_bus_message *message, const struct model *model)
{
    uint8_t frame[MODEL_LOG_SIZE];
    unsigned end = model->n_logged, i = end - MIN(end, MODEL_LOG_SIZE);

    while (i != end && !(model->log[i % MODEL_LOG_SIZE] & MODEL_LOG_FIRST))
        i++;
    sd_bus_message_open_container(message, 'a', "ay");
    while (i != end) {
        size_t length = 0;

        do
            frame[length++] = (uint8_t)model->log[i++ % MODEL_LOG_SIZE];
        while (i != end && !(model->log[i % MODEL_LOG_SIZE] & MODEL_LOG_FIRST));
        sd_bus_message_append_array(message, 'y', frame, length);
    }
    return sd_bus_message_close_container(message);
}

static int append_ram(sd_bus_message *message, const struct model *model)
{
    uint8_t ram[MODEL_CHIPS_MAX * MODEL_RAM_MAX];
    size_t size = model->type->ram_size;

    for (size_t i = 0; i < model->n_chips; i++)
        memcpy(ram + i * size, model->chips[i].ram, size);
    return sd_bus_message_append_array(message, 'y', ram, model->n_chips * size);
}

static PROPERTY(get_property)
{
    struct sim_view view;
    const struct model *model = &view.device.model;

    sim_panel_read(sim_panel_of(userdata), &view);
    if (streq(property, "Ram"))
        return append_ram(message, model);
    if (streq(property, "PwmRegisters"))
        return sd_bus_message_append_array(message, 'y', model->chip.pwm, sizeof(model->chip.pwm));
    if (streq(property, "DisplayOn"))
        return sd_bus_message_append(message, "b", model->chip.on);
    if (streq(property, "Level"))
        return sd_bus_message_append(message, "u", model->chip.level);
    if (streq(property, "Mode"))
        return sd_bus_message_append(message, "u", model->chip.mode);
    if (streq(property, "ShownSegments"))
        return append_cells(message, object_config(userdata), view.frame.cells);
    if (streq(property, "ShownIndicators"))
        return append_indicator_names(message, object_config(userdata), view.frame.indicators);
    if (streq(property, "ShownLeds"))
        return append_leds(message, object_config(userdata), &view);
    if (streq(property, "Violations"))
        return append_violations(message, model);
    if (streq(property, "Frames"))
        return append_frames(message, model);
    return sd_bus_message_append(message, "t", view.device.n_calls);
}

const sd_bus_vtable simulator_vtable[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_METHOD_WITH_ARGS("SetKey", SD_BUS_ARGS("s", key, "b", pressed), SD_BUS_NO_RESULT,
                            method_operate, OPEN),
    SD_BUS_METHOD_WITH_ARGS("SetSwitch", SD_BUS_ARGS("s", name, "b", on), SD_BUS_NO_RESULT,
                            method_operate, OPEN),
    SD_BUS_METHOD_WITH_ARGS("Turn", SD_BUS_ARGS("s", name, "i", detents, "u", per_second),
                            SD_BUS_NO_RESULT, method_operate, OPEN),
    SD_BUS_METHOD_WITH_ARGS("Inject", SD_BUS_ARGS("s", fault, "u", amount), SD_BUS_NO_RESULT,
                            method_operate, OPEN),
    SD_BUS_PROPERTY("Ram", "ay", get_property, 0, 0),
    SD_BUS_PROPERTY("PwmRegisters", "ay", get_property, 0, 0),
    SD_BUS_PROPERTY("DisplayOn", "b", get_property, 0, 0),
    SD_BUS_PROPERTY("Level", "u", get_property, 0, 0),
    SD_BUS_PROPERTY("Mode", "u", get_property, 0, 0),
    SD_BUS_PROPERTY("ShownSegments", "au", get_property, 0, 0),
    SD_BUS_PROPERTY("ShownIndicators", "as", get_property, 0, 0),
    SD_BUS_PROPERTY("ShownLeds", "as", get_property, 0, 0),
    SD_BUS_PROPERTY("Violations", "a{su}", get_property, 0, 0),
    SD_BUS_PROPERTY("Frames", "aay", get_property, 0, 0),
    SD_BUS_PROPERTY("GpioCalls", "t", get_property, 0, 0),
    SD_BUS_VTABLE_END,
};
