cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

libm = cc.find_library('m')
rig = static_library('rig', 'unit/rig.c', dependencies: [core, cmocka])

foreach name : [
  'chips',
  'config',
  'faults',
  'input',
  'layout',
  'model',
  'number',
  'property',
  'text',
  'time',
  'wire',
]
  test(
    name,
    executable(
      'test-' + name,
      'unit/test-' + name + '.c',
      link_with: rig,
      dependencies: [core, cmocka, libm],
    ),
    env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
    protocol: 'tap',
    suite: 'unit',
    timeout: 600,
  )
endforeach
