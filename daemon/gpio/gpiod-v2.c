// SPDX-License-Identifier: MIT
#include "common/alloc.h"
#include "gpio/gpiod.h"

DEFINE_CLEANUP(struct gpiod_chip_info *, gpiod_chip_info_free)
DEFINE_CLEANUP(struct gpiod_line_config *, gpiod_line_config_free)
DEFINE_CLEANUP(struct gpiod_line_info *, gpiod_line_info_free)
DEFINE_CLEANUP(struct gpiod_line_settings *, gpiod_line_settings_free)
DEFINE_CLEANUP(struct gpiod_request_config *, gpiod_request_config_free)

struct request {
    struct gpiod_line_request *lines;
    unsigned offset[GPIO_LINES_MAX];
};

const bool request_mixes_drives = true;
const char *const library_mismatch[2] = {"libgpiod 2 does not work with this kernel, which lacks "
                                         "version 2 of the GPIO interface (Linux 5.10)",
                                         "use a newer kernel, or build ledpanel with libgpiod 1.6"};

const char *library_version(void)
{
    return gpiod_api_version();
}

unsigned device_describe(struct gpiod_chip *chip, char label[GPIO_NAME_SIZE])
{
    _cleanup_(gpiod_chip_info_freep) struct gpiod_chip_info *info = gpiod_chip_get_info(chip);

    copy_string(label, GPIO_NAME_SIZE, info ? gpiod_chip_info_get_label(info) : "");
    return info ? (unsigned)gpiod_chip_info_get_num_lines(info) : 0;
}

int device_get_line(struct gpiod_chip *chip, unsigned offset, struct line_info *ret)
{
    _cleanup_(gpiod_line_info_freep) struct gpiod_line_info *info =
        gpiod_chip_get_line_info(chip, offset);

    if (!info)
        return -errno;
    COPY_STRING(ret->name, gpiod_line_info_get_name(info) ?: "");
    COPY_STRING(ret->consumer, gpiod_line_info_get_consumer(info) ?: "");
    ret->used = gpiod_line_info_is_used(info);
    return 0;
}

static int add_line(struct gpiod_line_config *config, const struct gpio_line *line)
{
    _cleanup_(gpiod_line_settings_freep) struct gpiod_line_settings *settings =
        check_alloc(gpiod_line_settings_new());

    gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT);
    gpiod_line_settings_set_output_value(settings, GPIOD_LINE_VALUE_ACTIVE);
    if (line->open_drain) {
        gpiod_line_settings_set_drive(settings, GPIOD_LINE_DRIVE_OPEN_DRAIN);
        gpiod_line_settings_set_bias(settings, GPIOD_LINE_BIAS_PULL_UP);
    }
    return gpiod_line_config_add_line_settings(config, &line->address.offset, 1, settings) < 0
               ? -errno
               : 0;
}

static int request_lines(const char *path, struct gpiod_line_config *config,
                         struct gpiod_line_request **ret)
{
    _cleanup_(gpiod_request_config_freep) struct gpiod_request_config *owner =
        check_alloc(gpiod_request_config_new());
    _cleanup_(gpiod_chip_closep) struct gpiod_chip *chip = gpiod_chip_open(path);

    gpiod_request_config_set_consumer(owner, GPIO_CONSUMER);
    gpiod_request_config_set_event_buffer_size(owner, GPIO_EDGES_MAX);
    *ret = chip ? gpiod_chip_request_lines(chip, owner, config) : NULL;
    return *ret ? 0 : -errno;
}

int request_open(const struct gpio_line *lines, uint32_t mask, struct request **ret)
{
    _cleanup_(gpiod_line_config_freep) struct gpiod_line_config *config =
        check_alloc(gpiod_line_config_new());
    _cleanup_free_ struct request *request = NEW(struct request, 1);

    FOR_EACH_BIT (i, mask) {
        int r = add_line(config, &lines[i]);

        if (r < 0)
            return r;
        request->offset[i] = lines[i].address.offset;
    }

    int r = request_lines(lines[lowest_bit(mask)].address.chip, config, &request->lines);
    if (r == 0)
        *ret = TAKE_PTR(request);
    return r;
}

int request_set(struct request *request, uint32_t mask, uint32_t levels)
{
    enum gpiod_line_value values[GPIO_LINES_MAX];
    unsigned offsets[GPIO_LINES_MAX];
    size_t n = 0;

    FOR_EACH_BIT (i, mask) {
        offsets[n] = request->offset[i];
        values[n++] = levels & BIT(i) ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
    }
    return gpiod_line_request_set_values_subset(request->lines, n, offsets, values) < 0 ? -errno
                                                                                        : 0;
}

int request_get(struct request *request, unsigned line)
{
    enum gpiod_line_value value =
        gpiod_line_request_get_value(request->lines, request->offset[line]);

    return value == GPIOD_LINE_VALUE_ERROR ? -errno : value == GPIOD_LINE_VALUE_ACTIVE;
}

void request_close(struct request *request)
{
    gpiod_line_request_release(request->lines);
    free(request);
}

struct single {
    struct gpio_single single;
    struct gpiod_line_request *request;
    struct gpiod_edge_event_buffer *events;
    unsigned offset;
};

static int single_read_edges(struct gpio_single *line, struct gpio_edge *edges, unsigned most)
{
    struct single *self = (struct single *)line;
    int count =
        gpiod_line_request_read_edge_events(self->request, self->events, MIN(most, GPIO_EDGES_MAX));

    if (count < 0)
        return errno == EAGAIN ? 0 : -errno;
    for (unsigned i = 0; i < (unsigned)count; i++) {
        struct gpiod_edge_event *event = gpiod_edge_event_buffer_get_event(self->events, i);

        edges[i] = (struct gpio_edge){gpiod_edge_event_get_timestamp_ns(event),
                                      gpiod_edge_event_get_event_type(event) ==
                                          GPIOD_EDGE_EVENT_RISING_EDGE};
    }
    return count;
}

static int single_get(struct gpio_single *line)
{
    struct single *self = (struct single *)line;
    enum gpiod_line_value value = gpiod_line_request_get_value(self->request, self->offset);

    return value == GPIOD_LINE_VALUE_ERROR ? -errno : value == GPIOD_LINE_VALUE_ACTIVE;
}

static int single_set(struct gpio_single *line, bool is_high)
{
    struct single *self = (struct single *)line;

    return gpiod_line_request_set_value(self->request, self->offset,
                                        is_high ? GPIOD_LINE_VALUE_ACTIVE
                                                : GPIOD_LINE_VALUE_INACTIVE) < 0
               ? -errno
               : 0;
}

static void single_close(struct gpio_single *line)
{
    struct single *self = (struct single *)line;

    gpiod_edge_event_buffer_free(self->events);
    gpiod_line_request_release(self->request);
    free(self);
}

static struct gpiod_line_settings *settings_for(enum gpio_mode mode, bool with_edges)
{
    struct gpiod_line_settings *settings = check_alloc(gpiod_line_settings_new());

    if (mode >= GPIO_OUTPUT_LOW) {
        gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT);
        gpiod_line_settings_set_output_value(settings, mode == GPIO_OUTPUT_HIGH
                                                           ? GPIOD_LINE_VALUE_ACTIVE
                                                           : GPIOD_LINE_VALUE_INACTIVE);
        return settings;
    }
    gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_INPUT);
    gpiod_line_settings_set_bias(settings, mode == GPIO_PULLED_UP ? GPIOD_LINE_BIAS_PULL_UP
                                                                  : GPIOD_LINE_BIAS_PULL_DOWN);
    gpiod_line_settings_set_edge_detection(settings, with_edges ? GPIOD_LINE_EDGE_BOTH
                                                                : GPIOD_LINE_EDGE_NONE);
    return settings;
}

int single_open(const struct gpio_address *address, enum gpio_mode mode, bool with_edges,
                struct gpio_single **ret)
{
    _cleanup_(gpiod_line_settings_freep) struct gpiod_line_settings *settings =
        settings_for(mode, with_edges);
    _cleanup_(gpiod_line_config_freep) struct gpiod_line_config *config =
        check_alloc(gpiod_line_config_new());
    struct gpiod_line_request *request = NULL;

    if (gpiod_line_config_add_line_settings(config, &address->offset, 1, settings) < 0)
        return -errno;

    int r = request_lines(address->chip, config, &request);
    if (r < 0)
        return r;

    struct single *self = NEW(struct single, 1);
    *self = (struct single){{-1, single_read_edges, single_get, single_set, single_close},
                            request,
                            NULL,
                            address->offset};
    if (with_edges) {
        self->single.edge_fd = gpiod_line_request_get_fd(request);
        self->events = check_alloc(gpiod_edge_event_buffer_new(GPIO_EDGES_MAX));
    }
    *ret = &self->single;
    return 0;
}
