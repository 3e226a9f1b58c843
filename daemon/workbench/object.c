// SPDX-License-Identifier: MIT
#include "workbench/workbench.h"

#include "dbus/service.h"

static struct bench bench_of(const struct panel_object *object)
{
    const struct simulator *simulator = object->objects->extension.userdata;

    return (struct bench){simulator->panels, object->panel, boards_find(simulator, object->panel)};
}

static METHOD(set_key)
{
    const char *name;
    struct reason why;
    int pressed, r = sd_bus_message_read(message, "sb", &name, &pressed);

    return r < 0 ? r
                 : bus_finish(message, bench_set_key(bench_of(userdata), name, pressed, &why), &why,
                              error);
}

static METHOD(set_switch)
{
    const char *name;
    struct reason why;
    int on, r = sd_bus_message_read(message, "sb", &name, &on);

    return r < 0 ? r
                 : bus_finish(message, bench_set_switch(bench_of(userdata), name, on, &why), &why,
                              error);
}

static METHOD(turn)
{
    const char *name;
    struct reason why;
    uint32_t per_second;
    int detents, r = sd_bus_message_read(message, "siu", &name, &detents, &per_second);

    return r < 0 ? r
                 : bus_finish(message,
                              bench_turn(bench_of(userdata), name, detents, per_second, &why), &why,
                              error);
}

static METHOD(inject)
{
    const char *fault;
    struct reason why;
    uint32_t amount;
    int r = sd_bus_message_read(message, "su", &fault, &amount);

    return r < 0 ? r
                 : bus_finish(message, bench_inject(bench_of(userdata), fault, amount, &why), &why,
                              error);
}

static int append_leds(sd_bus_message *message, const struct panel_config *config,
                       const struct sim_view *view)
{
    sd_bus_message_open_container(message, 'a', "s");
    for (unsigned grid = 0; grid < ELEMENTSOF(view->leds.segs) && view->device.model.chip.on;
         grid++) {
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

static PROPERTY(get_property)
{
    struct sim_view view;
    const struct model *model = &view.device.model;

    bench_look(bench_of(userdata), &view);
    if (streq(property, "Ram"))
        return sd_bus_message_append_array(message, 'y', model->chip.ram, model->type->ram_size);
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
                            set_key, OPEN),
    SD_BUS_METHOD_WITH_ARGS("SetSwitch", SD_BUS_ARGS("s", name, "b", on), SD_BUS_NO_RESULT,
                            set_switch, OPEN),
    SD_BUS_METHOD_WITH_ARGS("Turn", SD_BUS_ARGS("s", name, "i", detents, "u", per_second),
                            SD_BUS_NO_RESULT, turn, OPEN),
    SD_BUS_METHOD_WITH_ARGS("Inject", SD_BUS_ARGS("s", fault, "u", amount), SD_BUS_NO_RESULT,
                            inject, OPEN),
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
