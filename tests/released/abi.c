// SPDX-License-Identifier: MIT
/* The released declarations. This stops compiling if ledpanel.h no longer agrees with them. */
#include <ledpanel.h>

// NOLINTBEGIN(readability-redundant-declaration)
struct ledpanel *ledpanel_new(enum ledpanel_bus bus, const char *name);
void ledpanel_free(struct ledpanel *panel);
const char *ledpanel_error(const struct ledpanel *panel);
int ledpanel_list(struct ledpanel *panel, const char *const **ret_names);
int ledpanel_reload(struct ledpanel *panel);
struct ledpanel_options *ledpanel_options_new(void);
void ledpanel_options_free(struct ledpanel_options *options);
int ledpanel_options_set_string(struct ledpanel_options *options, const char *name,
                                const char *value);
int ledpanel_options_set_number(struct ledpanel_options *options, const char *name, int64_t value);
int ledpanel_options_set_flag(struct ledpanel_options *options, const char *name, bool value);
int ledpanel_show_text(struct ledpanel *panel, const char *text,
                       const struct ledpanel_options *options);
int ledpanel_show_number(struct ledpanel *panel, double value,
                         const struct ledpanel_options *options);
int ledpanel_show_clock(struct ledpanel *panel, const char *format,
                        const struct ledpanel_options *options);
int ledpanel_show_timer(struct ledpanel *panel, uint64_t milliseconds,
                        const struct ledpanel_options *options);
int ledpanel_show_segments(struct ledpanel *panel, const uint32_t *masks, size_t n_masks,
                           const struct ledpanel_options *options);
int ledpanel_show_leds(struct ledpanel *panel, const char *const *leds, size_t n_leds,
                       const struct ledpanel_options *options);
int ledpanel_clear(struct ledpanel *panel, const char *layer);
int ledpanel_set_brightness(struct ledpanel *panel, unsigned level);
int ledpanel_set_enabled(struct ledpanel *panel, bool enabled);
int ledpanel_set_indicator(struct ledpanel *panel, const char *name, const char *state);
int ledpanel_set_pwm(struct ledpanel *panel, const char *name, unsigned value);
int ledpanel_get_info(struct ledpanel *panel, struct ledpanel_info **ret);
void ledpanel_info_free(struct ledpanel_info *info);
int ledpanel_subscribe(struct ledpanel *panel, unsigned interests);
int ledpanel_next_event(struct ledpanel *panel, const struct ledpanel_event **ret, int timeout_ms);
int ledpanel_get_fd(struct ledpanel *panel);
int ledpanel_sim_set_key(struct ledpanel *panel, const char *key, bool pressed);
int ledpanel_sim_set_switch(struct ledpanel *panel, const char *name, bool on);
int ledpanel_sim_turn(struct ledpanel *panel, const char *name, int detents, unsigned per_second);
int ledpanel_sim_inject(struct ledpanel *panel, const char *fault, unsigned amount);
int ledpanel_get_info_of(struct ledpanel *panel, const char *name, struct ledpanel_info **ret);
int ledpanel_get_layer_state(struct ledpanel *panel, const char *id);
int ledpanel_add_to_timer(struct ledpanel *panel, int64_t milliseconds,
                          const struct ledpanel_options *options);
int ledpanel_options_set_double(struct ledpanel_options *options, const char *name, double value);
int ledpanel_pause_timer(struct ledpanel *panel, const char *layer);
int ledpanel_resume_timer(struct ledpanel *panel, const char *layer);
int ledpanel_show_bar(struct ledpanel *panel, double percent,
                      const struct ledpanel_options *options);
int ledpanel_show_frames(struct ledpanel *panel, const struct ledpanel_masks *frames,
                         size_t n_frames, const struct ledpanel_options *options);
int ledpanel_show_spinner(struct ledpanel *panel, const struct ledpanel_options *options);
int ledpanel_step_brightness(struct ledpanel *panel, int steps);
int ledpanel_toggle(struct ledpanel *panel);
int ledpanel_next_page(struct ledpanel *panel);
int ledpanel_show_page(struct ledpanel *panel, const char *name,
                       const struct ledpanel_options *options);
int ledpanel_try_section(struct ledpanel *panel, const char *section);
int ledpanel_notify(struct ledpanel *panel, const char *text,
                    const struct ledpanel_options *options);
int ledpanel_ungrab(struct ledpanel *panel);
int ledpanel_bind_indicator(struct ledpanel *panel, const char *name, const char *state);
int ledpanel_limit_brightness(struct ledpanel *panel, unsigned level);
int ledpanel_next_page_in(struct ledpanel *panel, const char *region);
int ledpanel_set_scaled_value(struct ledpanel *panel, const char *name, const char *text);
// NOLINTEND(readability-redundant-declaration)

#define SAME_VALUE(name, value) _Static_assert((name) == (value), #name)

SAME_VALUE(LEDPANEL_BUS_SYSTEM, 0);
SAME_VALUE(LEDPANEL_BUS_USER, 1);
SAME_VALUE(LEDPANEL_COLON, 1U << 31);
SAME_VALUE(LEDPANEL_WANT_INPUT, 1);
SAME_VALUE(LEDPANEL_WANT_TIMERS, 2);
SAME_VALUE(LEDPANEL_WANT_CHANGES, 4);
SAME_VALUE(LEDPANEL_WANT_FRAMES, 8);
SAME_VALUE(LEDPANEL_WANT_RUNS, 16);
SAME_VALUE(LEDPANEL_WANT_NO_START, 32);
SAME_VALUE(LEDPANEL_WANT_GRAB, 64);
SAME_VALUE(LEDPANEL_WANT_PANELS, 128);
SAME_VALUE(LEDPANEL_EVENT_KEY, 1);
SAME_VALUE(LEDPANEL_EVENT_SWITCH, 2);
SAME_VALUE(LEDPANEL_EVENT_TURN, 3);
SAME_VALUE(LEDPANEL_EVENT_TIMER_DONE, 4);
SAME_VALUE(LEDPANEL_EVENT_CHANGED, 5);
SAME_VALUE(LEDPANEL_EVENT_RUN, 6);
SAME_VALUE(LEDPANEL_LAYER_PRESENT, 1);
SAME_VALUE(LEDPANEL_LAYER_ENDED, 2);

struct released_item {
    const char *name;
    const char *text;
    unsigned number;
};

struct released_items {
    const struct ledpanel_item *items;
    size_t count;
};

struct released_masks {
    const uint32_t *masks;
    size_t count;
};

struct released_layer {
    const char *name, *kind, *text, *owner;
    int priority;
    bool bound;
    uint64_t left_ms;
};

struct released_region {
    const char *name;
    unsigned left, top, digits, rows;
};

struct released_client_value {
    const char *name;
    double low, high;
    int decimals;
};

struct released_timer {
    const char *layer, *id;
    uint64_t milliseconds;
    bool paused;
};

struct released_info {
    const char *name, *chip;
    const char *kind;
    const char *state;
    const char *problem, *text;
    unsigned digits, rows;
    unsigned brightness, max_brightness;
    bool enabled, simulated;
    struct ledpanel_masks segments, wired;
    const struct ledpanel_layer *layers;
    size_t n_layers;
    struct ledpanel_items indicators;
    struct ledpanel_items lit;
    struct ledpanel_items pwms;
    struct ledpanel_items keys, pressed, encoders;
    struct ledpanel_items switches;
    struct ledpanel_items leds;
    struct ledpanel_items settings;
    struct ledpanel_masks shown_segments;
    struct ledpanel_items shown_indicators, shown_leds;
    struct ledpanel_items violations;
    const struct ledpanel_timer *timers;
    size_t n_timers;
    struct ledpanel_items pages;
    const char *page;
    struct ledpanel_items warnings;
    struct ledpanel_items lines;
    struct {
        int64_t hz, rise_ns, frames, failed;
    } wire;
    struct ledpanel_items remedies, values, conditions, hidden_pages;
    const char *grabbed_by;
    struct ledpanel_items choices;
    const struct ledpanel_region *regions;
    size_t n_regions;
    struct ledpanel_items layer_regions, fonts;
    const struct ledpanel_client_value *client_values;
    size_t n_client_values;
    uint64_t start_usec;
    bool on_trial;
    unsigned brightness_limit;
};

struct released_event {
    enum ledpanel_event_type type;
    const char *name, *action;
    int value;
    uint64_t usec;
};

#define FIELD(type, name) (((struct type *)0)->name)
#define SAME_FIELD(type, name)                                                                 \
    _Static_assert(offsetof(struct ledpanel_##type, name) ==                                   \
                           offsetof(struct released_##type, name) &&                           \
                       __builtin_types_compatible_p(__typeof__(FIELD(ledpanel_##type, name)),  \
                                                    __typeof__(FIELD(released_##type, name))), \
                   #name)

SAME_FIELD(item, name);
SAME_FIELD(item, text);
SAME_FIELD(item, number);
SAME_FIELD(items, items);
SAME_FIELD(items, count);
SAME_FIELD(masks, masks);
SAME_FIELD(masks, count);
SAME_FIELD(layer, name);
SAME_FIELD(layer, kind);
SAME_FIELD(layer, text);
SAME_FIELD(layer, owner);
SAME_FIELD(layer, priority);
SAME_FIELD(layer, bound);
SAME_FIELD(layer, left_ms);
SAME_FIELD(timer, layer);
SAME_FIELD(timer, id);
SAME_FIELD(timer, milliseconds);
SAME_FIELD(timer, paused);
SAME_FIELD(info, name);
SAME_FIELD(info, chip);
SAME_FIELD(info, kind);
SAME_FIELD(info, state);
SAME_FIELD(info, problem);
SAME_FIELD(info, text);
SAME_FIELD(info, digits);
SAME_FIELD(info, rows);
SAME_FIELD(info, brightness);
SAME_FIELD(info, max_brightness);
SAME_FIELD(info, enabled);
SAME_FIELD(info, simulated);
SAME_FIELD(info, segments);
SAME_FIELD(info, wired);
SAME_FIELD(info, layers);
SAME_FIELD(info, n_layers);
SAME_FIELD(info, indicators);
SAME_FIELD(info, lit);
SAME_FIELD(info, pwms);
SAME_FIELD(info, keys);
SAME_FIELD(info, pressed);
SAME_FIELD(info, encoders);
SAME_FIELD(info, switches);
SAME_FIELD(info, leds);
SAME_FIELD(info, settings);
SAME_FIELD(info, shown_segments);
SAME_FIELD(info, shown_indicators);
SAME_FIELD(info, shown_leds);
SAME_FIELD(info, violations);
SAME_FIELD(info, timers);
SAME_FIELD(info, n_timers);
SAME_FIELD(info, pages);
SAME_FIELD(info, page);
SAME_FIELD(info, warnings);
SAME_FIELD(info, lines);
SAME_VALUE(offsetof(struct ledpanel_info, wire), offsetof(struct released_info, wire));
SAME_FIELD(info, remedies);
SAME_FIELD(info, values);
SAME_FIELD(info, conditions);
SAME_FIELD(info, hidden_pages);
SAME_FIELD(info, grabbed_by);
SAME_FIELD(info, choices);
SAME_FIELD(info, regions);
SAME_FIELD(info, n_regions);
SAME_FIELD(info, layer_regions);
SAME_FIELD(info, fonts);
SAME_FIELD(info, client_values);
SAME_FIELD(info, n_client_values);
SAME_FIELD(info, start_usec);
SAME_FIELD(info, on_trial);
SAME_FIELD(info, brightness_limit);
SAME_FIELD(client_value, name);
SAME_FIELD(client_value, low);
SAME_FIELD(client_value, high);
SAME_FIELD(client_value, decimals);
SAME_FIELD(region, name);
SAME_FIELD(region, left);
SAME_FIELD(region, top);
SAME_FIELD(region, digits);
SAME_FIELD(region, rows);
SAME_FIELD(event, type);
SAME_FIELD(event, name);
SAME_FIELD(event, action);
SAME_FIELD(event, value);
SAME_FIELD(event, usec);

/* Callers step through arrays of these, so they cannot grow. */
SAME_VALUE(sizeof(struct ledpanel_item), sizeof(struct released_item));
SAME_VALUE(sizeof(struct ledpanel_items), sizeof(struct released_items));
SAME_VALUE(sizeof(struct ledpanel_masks), sizeof(struct released_masks));
SAME_VALUE(sizeof(struct ledpanel_layer), sizeof(struct released_layer));
SAME_VALUE(sizeof(struct ledpanel_timer), sizeof(struct released_timer));
SAME_VALUE(sizeof(struct ledpanel_region), sizeof(struct released_region));
SAME_VALUE(sizeof(struct ledpanel_client_value), sizeof(struct released_client_value));
