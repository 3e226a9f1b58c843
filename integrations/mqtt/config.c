// SPDX-License-Identifier: MIT
#include "config.h"

#include <limits.h>
#include <pwd.h>
#include <sys/stat.h>

#include "common/alloc.h"
#include "common/files.h"
#include "common/nearest.h"
#include "common/parse.h"
#include "common/time.h"
#include "common/tokens.h"
#include "common/utf8.h"

#define MQTT_PORT 1883
#define MQTT_TLS_PORT 8883
#define KEEPALIVE_S 30
#define SETTING_BYTES_MAX 1024
#define NODE_BYTES_MAX 64
#define NODE_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"
#define FIX_PERMISSIONS \
    "run: sudo chown root:" MQTT_USER " " MQTT_CONFIG_PATH " && sudo chmod 640 " MQTT_CONFIG_PATH

static int set_broker(struct config *config, const char *text, struct reason *why)
{
    const char *secure = startswith_no_case(text, "mqtts://");
    _cleanup_free_ char *address = xstrdup(secure ?: startswith_no_case(text, "mqtt://") ?: text);
    char *slash = strchrnul(address, '/'), *rest = address + (*address == '[');
    bool has_path = *slash && slash[1];

    if (strchr(text, '@'))
        return FAIL(why, -EINVAL,
                    "the address must not contain a login" REMEDY "set 'username' and 'password'");
    *slash = '\0';

    /* An IPv6 address is in brackets, as in [::1]:1883. */
    const char *host = strsep(&rest, *address == '[' ? "]" : ":");
    const char *port = *address == '[' && rest ? startswith(rest, ":") : rest;
    config->has_tls = secure;
    config->port = secure ? MQTT_TLS_PORT : MQTT_PORT;
    if (has_path || !*host || host[strspn(host, NODE_CHARACTERS ".:%")] ||
        (*address == '[' && !port && (!rest || *rest)) ||
        (port && (parse_unsigned(port, UINT16_MAX, &config->port) < 0 || config->port == 0)))
        return FAIL(why, -EINVAL,
                    "this is not the address of a broker" REMEDY
                    "write mqtt://HOST, or mqtts://HOST for TLS, with an optional :PORT "
                    "from 1 to 65535");
    config->host = xstrdup(host);
    config->broker = xasprintf(strchr(host, ':') ? "[%s]:%u" : "%s:%u", host, config->port);
    return 0;
}

static int set_username(struct config *config, const char *text, struct reason *why)
{
    config->username = xstrdup(text);
    return 0;
}

static int set_password(struct config *config, const char *text, struct reason *why)
{
    config->password = xstrdup(text);
    return 0;
}

static int set_ca_file(struct config *config, const char *text, struct reason *why)
{
    if (*text != '/')
        return FAIL(why, -EINVAL, "'%.200s' is not an absolute path", text);
    if (access(text, R_OK) < 0)
        return FAIL(why, -EINVAL,
                    "cannot read %.200s: %m" REMEDY "copy the certificate to " SYSCONFDIR
                    "/ledpanel, with mode 644",
                    text);
    config->ca_file = xstrdup(text);
    return 0;
}

static int set_node(struct config *config, const char *text, struct reason *why)
{
    if (text[strspn(text, NODE_CHARACTERS)] || strlen(text) > NODE_BYTES_MAX)
        return FAIL(why, -EINVAL, "use at most %d letters, digits, '_' and '-'", NODE_BYTES_MAX);
    config->node = xstrdup(text);
    return 0;
}

static int take_prefix(const char *text, char **ret, struct reason *why)
{
    _cleanup_free_ char *printable = utf8_make_printable(xstrdup(text));
    size_t length = strlen(text) - (text[strlen(text) - 1] == '/');

    if (strpbrk(text, "+#") || *text == '$' || length == 0 || !streq(printable, text))
        return FAIL(why, -EINVAL,
                    "this cannot be the start of a topic" REMEDY
                    "use names separated by '/', without '+', '#' or a leading '$'");
    *ret = check_alloc(strndup(text, length));
    return 0;
}

static int set_prefix(struct config *config, const char *text, struct reason *why)
{
    return take_prefix(text, &config->prefix, why);
}

static int set_discovery_prefix(struct config *config, const char *text, struct reason *why)
{
    free(TAKE_PTR(config->discovery_prefix));
    return strcaseeq(text, "off") ? 0 : take_prefix(text, &config->discovery_prefix, why);
}

static int set_keepalive(struct config *config, const char *text, struct reason *why)
{
    uint64_t us;

    if (parse_duration(text, &us, why) < 0 || us < 5 * USEC_PER_SEC || us > 3600 * USEC_PER_SEC)
        return FAIL(why, -EINVAL, "use a time from 5s to 1h, with its unit");
    config->keepalive_s = (unsigned)(us / USEC_PER_SEC);
    return 0;
}

static const struct setting {
    const char *name;
    int (*set)(struct config *config, const char *text, struct reason *why);
} settings[] = {
    {"broker", set_broker},
    {"username", set_username},
    {"password", set_password},
    {"ca-file", set_ca_file},
    {"node", set_node},
    {"prefix", set_prefix},
    {"discovery-prefix", set_discovery_prefix},
    {"keepalive", set_keepalive},
};

static int find_setting(const char *name, struct reason *why)
{
    struct nearest nearest = {.word = name};

    for (size_t i = 0; i < ELEMENTSOF(settings); i++) {
        if (strcaseeq(settings[i].name, name))
            return (int)i;
        nearest_consider(&nearest, settings[i].name);
    }
    if (strcaseeq(name, "host") || strcaseeq(name, "port"))
        return FAIL(why, -EINVAL, "unknown setting" REMEDY "write: broker = mqtt://HOST:PORT");
    return FAIL(why, -EINVAL, "unknown setting%s" REMEDY "see ledpanel-mqtt(8)",
                nearest_hint(&nearest, ""));
}

static int apply_setting(struct config *config, const struct setting *setting, const char *value,
                         struct reason *why)
{
    _cleanup_(tokens_done) struct tokens tokens = {0};

    if (tokens_init(&tokens, value, SYNTAX_TEXT, why) < 0 || tokens.has_inner_quotes)
        return FAIL(why, -EINVAL,
                    "the value has a stray quote" REMEDY "put all of it in quotes of another kind");
    if (!*tokens.text)
        return FAIL(why, -EINVAL,
                    "the value is empty" REMEDY
                    "remove the line, or use quotes if the value starts with '#'");
    if (!utf8_is_valid(tokens.text))
        return FAIL(why, -EILSEQ, "this line is not UTF-8" REMEDY "save the file as UTF-8");
    if (strlen(tokens.text) > SETTING_BYTES_MAX)
        return FAIL(why, -E2BIG, "the value has more than %d bytes", SETTING_BYTES_MAX);
    /* The tokenizer would merge the spaces in a password that has no quotes. */
    return setting->set(config, *tokens.written == *tokens.text ? tokens.written : tokens.text,
                        why);
}

static void parse(struct config *config, const char *path, char *text, struct config_errors *errors)
{
    unsigned lines[ELEMENTSOF(settings)] = {0};
    struct place place = {path};

    for (char *line; (line = strsep(&text, "\n"));) {
        struct reason why;

        place.line++;
        line = trim(line);
        if (strchr("#;", *line))
            continue;

        const char *name = trim(strsep(&line, "="));
        int index = line ? find_setting(name, &why)
                         : FAIL(&why, -EINVAL, "expected 'name = value'%s",
                                *name == '[' ? "; this file has no sections" : "");
        if (index < 0)
            config_refuse(errors, place, NULL, &why);
        else if (lines[index] > 0)
            config_error(errors, place, "'%s' is already set on line %u", settings[index].name,
                         lines[index]);
        else if (apply_setting(config, &settings[index], line, &why) < 0)
            config_refuse(errors, place, settings[index].name, &why);
        if (index >= 0)
            lines[index] = lines[index] ?: place.line;
    }
}

static int check_whole(const struct config *config, const char *path, struct reason *why)
{
    struct stat status;

    if (!config->host)
        return FAIL(why, -EINVAL,
                    "no broker is set" REMEDY "add a line such as: broker = mqtt://192.168.1.10");
    if (config->ca_file && !config->has_tls)
        return FAIL(why, -EINVAL,
                    "'ca-file' is set, but the broker's address does not use TLS" REMEDY
                    "start the address with mqtts://");
    if (config->password && !config->username)
        return FAIL(why, -EINVAL, "'password' is set, but 'username' is not");
    if (config->password && stat(path, &status) == 0 && status.st_mode & (S_IROTH | S_IWOTH))
        return streq(path, MQTT_CONFIG_PATH)
                   ? FAIL(why, -EPERM, "other users can access the password" REMEDY FIX_PERMISSIONS)
                   : FAIL(why, -EPERM,
                          "other users can access the password" REMEDY "run: chmod o-rw %s", path);
    return 0;
}

static char *node_from_host_name(void)
{
    char name[HOST_NAME_MAX + 1] = "";

    gethostname(name, sizeof(name) - 1);
    *strchrnul(name, '.') = '\0';
    for (char *c = name; *(c += strspn(c, NODE_CHARACTERS));)
        *c = '-';
    return xstrdup(*name ? name : "localhost");
}

static void explain_denial(struct reason *why)
{
    const struct passwd *user = getpwuid(geteuid());

    if (user && streq(user->pw_name, MQTT_USER))
        reason_set(why, "the user " MQTT_USER " cannot read the file" REMEDY FIX_PERMISSIONS);
    else
        reason_set(why, "only root and the service may read this file" REMEDY "use sudo");
}

void config_load(const char *path, struct config *ret, struct config_errors *errors)
{
    _cleanup_free_ char *text = NULL;
    struct reason why;

    *ret =
        (struct config){.discovery_prefix = xstrdup("homeassistant"), .keepalive_s = KEEPALIVE_S};
    if (text_file_read(path, &text, &why) < 0) {
        if (streq(path, MQTT_CONFIG_PATH) && access(path, R_OK) < 0 && errno == EACCES)
            explain_denial(&why);
        config_refuse(errors, (struct place){path}, NULL, &why);
        return;
    }
    parse(ret, path, text, errors);
    if (errors->count == 0 && check_whole(ret, path, &why) < 0)
        config_refuse(errors, (struct place){path}, NULL, &why);
    ret->node = ret->node ?: node_from_host_name();
    ret->prefix = ret->prefix ?: xstrdup("ledpanel");
}

void config_done(struct config *config)
{
    free(config->broker);
    free(config->host);
    free(config->ca_file);
    free(config->username);
    free(config->password);
    free(config->node);
    free(config->prefix);
    free(config->discovery_prefix);
}
