cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

libm = cc.find_library('m')
rig = static_library('rig', 'unit/rig.c', dependencies: [core, cmocka])

# What some tests need besides the rig and the daemon.
other_sources = {
  'buses': 'unit/fake-sysfs.c',
  'grab': 'unit/clockwork.c',
  'holders': 'unit/fake-sysfs.c',
  'notifications': 'unit/clockwork.c',
  'pages': 'unit/clockwork.c',
  'panel': 'unit/clockwork.c',
  'parts': 'unit/clockwork.c',
  'queue': '../libclient/queue.c',
  'regions': 'unit/clockwork.c',
  'values': 'unit/clockwork.c',
  'writer': '../cli/base/writer.c',
}

foreach name : [
  'buses',
  'chains',
  'chips',
  'config',
  'faults',
  'finding',
  'fonts',
  'grab',
  'holders',
  'input',
  'layout',
  'log',
  'model',
  'motion',
  'notifications',
  'number',
  'pages',
  'panel',
  'parse',
  'parts',
  'persistent',
  'property',
  'queue',
  'regions',
  'rest',
  'schedule',
  'sources',
  'stall',
  'text',
  'time',
  'timer',
  'trace',
  'values',
  'wire',
  'writer',
]
  test(
    name,
    executable(
      'test-' + name,
      'unit/test-' + name + '.c',
      other_sources.get(name, []),
      include_directories: ['../cli', '../libclient'],
      link_with: rig,
      dependencies: [core, cmocka, libm],
    ),
    env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
    protocol: 'tap',
    suite: 'unit',
    timeout: 600,
  )
endforeach

test(
  'holders-in-addon',
  executable(
    'test-holders-in-addon',
    'unit/test-holders.c',
    'unit/fake-sysfs.c',
    '../daemon/diagnose/holders.c',
    c_args: '-DIN_KODI_ADDON=1',
    dependencies: [core, cmocka],
  ),
  env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
  protocol: 'tap',
  suite: 'unit',
)

# These start the real daemon on a bus of their own, which a cross build cannot.
if not meson.is_cross_build() and find_program('dbus-daemon', required: false).found()
  foreach name : ['calls', 'connection']
    test(
      'library-' + name,
      executable(
        'test-library-' + name,
        'library/stage.c',
        'library/test-' + name + '.c',
        dependencies: [client, cmocka, common, libsystemd, threads],
      ),
      env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP', 'LEDPANELD': ledpaneld.full_path()},
      depends: ledpaneld,
      protocol: 'tap',
      suite: 'library',
      timeout: 600,
    )
  endforeach
endif

shared_module('other-clock', 'integration/other-clock.c')
shared_module('other-gpiochip', 'integration/other-gpiochip.c')
shared_module('slow-fonts', 'integration/slow-fonts.c')
executable('model-player', 'integration/model-player.c', dependencies: core)

# It has nothing to run: it holds as long as it compiles.
static_library('released-abi', 'released/abi.c', dependencies: client)

if get_option('fuzzers')
  foreach name : ['fuzz-config', 'fuzz-text']
    executable(name, 'fuzz' / name + '.c', dependencies: core, link_args: '-fsanitize=fuzzer')
  endforeach
  foreach name : ['fuzz-image', 'fuzz-import']
    executable(name, 'fuzz' / name + '.c', dependencies: cli, link_args: '-fsanitize=fuzzer')
  endforeach
endif

stage = static_library('stage', 'bench/stage.c', dependencies: [core, client])
executable('soak', 'bench/soak.c', link_with: stage, dependencies: [core, client])
if not has_mqtt
  subdir_done()
endif

null_spidev = shared_module('null-spidev', 'bench/null-spidev.c')
executable(
  'bench',
  'bench/idle.c',
  'bench/keys.c',
  'bench/layers.c',
  'bench/load.c',
  'bench/main.c',
  'bench/mqtt.c',
  'bench/parts.c',
  'bench/service.c',
  'bench/sign.c',
  'bench/wire.c',
  c_args: [
    '-DLEDPANEL_MQTT="@0@"'.format(ledpanel_mqtt.full_path()),
    '-DNULL_SPIDEV="@0@"'.format(null_spidev.full_path()),
    '-DLUMA_SIGN="@0@"'.format(meson.current_source_dir() / 'bench/luma-sign.py'),
  ],
  link_with: stage,
  dependencies: [core, client, libmosquitto],
)
