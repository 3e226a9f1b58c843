// SPDX-License-Identifier: MIT
#include "common/alloc.h"
#include "common/time.h"
#include "gpio/gpiod.h"

struct request {
    struct gpiod_chip *chip;
    struct gpiod_line_bulk bulk;
    unsigned slot[GPIO_LINES_MAX];
    int values[GPIO_LINES_MAX]; /* this API always sets every line of a request */
};

const bool request_mixes_drives = false;
const char *const library_mismatch[2] = {
    "libgpiod 1 does not work with this kernel, which lacks version 1 of the GPIO interface "
    "(CONFIG_GPIO_CDEV_V1)",
    "use a kernel that has that option" BY_SYSTEM(
        ", upgrade to Debian 13, which has libgpiod 2, or build "
        "libgpiod 2 and ledpanel from source",
        "")};

const char *library_version(void)
{
    return gpiod_version_string();
}

unsigned device_describe(struct gpiod_chip *chip, char label[GPIO_NAME_SIZE])
{
    copy_string(label, GPIO_NAME_SIZE, gpiod_chip_label(chip));
    return gpiod_chip_num_lines(chip);
}

int device_get_line(struct gpiod_chip *chip, unsigned offset, struct line_info *ret)
{
    struct gpiod_line *line = gpiod_chip_get_line(chip, offset);

    if (!line)
        return -errno;
    COPY_STRING(ret->name, gpiod_line_name(line) ?: "");
    COPY_STRING(ret->consumer, gpiod_line_consumer(line) ?: "");
    ret->used = gpiod_line_is_used(line);
    return 0;
}

static int request_outputs(struct request *request, int flags)
{
    return gpiod_line_request_bulk_output_flags(&request->bulk, GPIO_CONSUMER, flags,
                                                request->values) < 0
               ? -errno
               : 0;
}

static int claim(struct request *request, const struct gpio_line *lines, uint32_t mask)
{
    const struct gpio_line *first = &lines[lowest_bit(mask)];

    request->chip = gpiod_chip_open(first->address.chip);
    if (!request->chip)
        return -errno;

    FOR_EACH_BIT (i, mask) {
        struct gpiod_line *line = gpiod_chip_get_line(request->chip, lines[i].address.offset);

        if (!line)
            return -errno;
        request->slot[i] = request->bulk.num_lines;
        request->values[request->slot[i]] = 1;
        gpiod_line_bulk_add(&request->bulk, line);
    }
    if (!first->open_drain)
        return request_outputs(request, 0);

    int r = request_outputs(request, GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN |
                                         GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP);
    /* Kernels before 5.5 do not support bias. Most modules have their own pull-ups. */
    return r == -EINVAL ? request_outputs(request, GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN) : r;
}

int request_open(const struct gpio_line *lines, uint32_t mask, struct request **ret)
{
    struct request *request = NEW(struct request, 1);
    int r = claim(request, lines, mask);

    if (r < 0)
        request_close(request);
    else
        *ret = request;
    return r;
}

int request_set(struct request *request, uint32_t mask, uint32_t levels)
{
    FOR_EACH_BIT (i, mask)
        request->values[request->slot[i]] = !!(levels & BIT(i));
    return gpiod_line_set_value_bulk(&request->bulk, request->values) < 0 ? -errno : 0;
}

int request_get(struct request *request, unsigned line)
{
    int values[GPIO_LINES_MAX];

    return gpiod_line_get_value_bulk(&request->bulk, values) < 0 ? -errno
                                                                 : values[request->slot[line]];
}

void request_close(struct request *request)
{
    if (request->chip)
        gpiod_chip_close(request->chip); /* releases its lines */
    free(request);
}

#define KERNEL_EDGES_MAX 16

struct single {
    struct gpio_single single;
    struct gpiod_chip *chip;
    struct gpiod_line *line;
};

static int single_read_edges(struct gpio_single *line, struct gpio_edge *edges, unsigned most)
{
    struct gpiod_line_event events[KERNEL_EDGES_MAX];
    int count =
        gpiod_line_event_read_fd_multiple(line->edge_fd, events, MIN(most, KERNEL_EDGES_MAX));

    if (count < 0)
        return errno == EAGAIN ? 0 : -errno;
    for (int i = 0; i < count; i++)
        edges[i] = (struct gpio_edge){(uint64_t)events[i].ts.tv_sec * NSEC_PER_SEC +
                                          (uint64_t)events[i].ts.tv_nsec,
                                      events[i].event_type == GPIOD_LINE_EVENT_RISING_EDGE};
    return count;
}

static int single_get(struct gpio_single *line)
{
    int level = gpiod_line_get_value(((struct single *)line)->line);

    return level < 0 ? -errno : level;
}

static int single_set(struct gpio_single *line, bool is_high)
{
    return gpiod_line_set_value(((struct single *)line)->line, is_high) < 0 ? -errno : 0;
}

static void single_close(struct gpio_single *line)
{
    gpiod_chip_closep(&((struct single *)line)->chip);
    free(line);
}

static int request_single(struct gpiod_line *line, enum gpio_mode mode, bool with_edges)
{
    struct gpiod_line_request_config config = {
        GPIO_CONSUMER,
        with_edges ? GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES : GPIOD_LINE_REQUEST_DIRECTION_INPUT,
        mode == GPIO_PULLED_UP ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP
                               : GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN};

    if (mode >= GPIO_OUTPUT_LOW)
        return gpiod_line_request_output(line, GPIO_CONSUMER, mode == GPIO_OUTPUT_HIGH);
    if (gpiod_line_request(line, &config, 0) == 0)
        return 0;
    /* Kernels before 5.5 do not support bias, so there the board needs its own resistors. */
    config.flags = 0;
    return errno == EINVAL ? gpiod_line_request(line, &config, 0) : -1;
}

int single_open(const struct gpio_address *address, enum gpio_mode mode, bool with_edges,
                struct gpio_single **ret)
{
    _cleanup_(gpiod_chip_closep) struct gpiod_chip *chip = gpiod_chip_open(address->chip);
    struct gpiod_line *line = chip ? gpiod_chip_get_line(chip, address->offset) : NULL;

    if (!line || request_single(line, mode, with_edges) < 0)
        return -errno;

    struct single *self = NEW(struct single, 1);
    *self = (struct single){{with_edges ? gpiod_line_event_get_fd(line) : -1, single_read_edges,
                             single_get, single_set, single_close},
                            TAKE_PTR(chip),
                            line};
    *ret = &self->single;
    return 0;
}
