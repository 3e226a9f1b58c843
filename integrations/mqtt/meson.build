libmosquitto = dependency('libmosquitto', version: '>= 2.0', required: get_option('mqtt'))
libcjson = dependency('libcjson', required: get_option('mqtt'), include_type: 'system')
has_mqtt = libmosquitto.found() and libcjson.found()
if not has_mqtt
  subdir_done()
endif

ledpanel_mqtt = executable(
  'ledpanel-mqtt',
  'bridge.c',
  'broker.c',
  'check.c',
  'commands.c',
  'config.c',
  'device.c',
  'discovery.c',
  'entities.c',
  'main.c',
  'retained.c',
  dependencies: [client, common, libcjson, libmosquitto, libsystemd],
  c_args: strict,
  install: true,
)

configure_file(
  input: 'ledpanel-mqtt.service.in',
  output: 'ledpanel-mqtt.service',
  configuration: {'bindir': bindir},
  install_dir: prefix / get_option('unitdir'),
)
install_data('sysusers.conf', rename: 'ledpanel-mqtt.conf', install_dir: prefix / 'lib/sysusers.d')
meson.add_install_script(install_once, files('mqtt.conf'), sysconfdir / 'ledpanel', '640')
