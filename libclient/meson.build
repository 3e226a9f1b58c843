libledpanel = shared_library(
  'ledpanel',
  'call.c',
  'connection.c',
  'events.c',
  'handle.c',
  'info.c',
  'options.c',
  'poller.c',
  'queue.c',
  'requests.c',
  version: '1.3.0',
  include_directories: root_includes,
  dependencies: libsystemd,
  c_args: strict,
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'libledpanel.sym',
  link_depends: 'libledpanel.sym',
  install: true,
)
client = declare_dependency(link_with: libledpanel, include_directories: include_directories('.'))

install_headers('ledpanel.h')
import('pkgconfig').generate(
  name: 'libledpanel',
  description: 'Client library for ledpaneld',
  libraries: ['-L${libdir}', '-lledpanel'],
)

subdir('python')
