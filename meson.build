project(
  'ledpanel',
  'c',
  version: '0.4.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
prefix = get_option('prefix')
bindir = prefix / get_option('bindir')
sbindir = prefix / get_option('sbindir')
datadir = prefix / get_option('datadir')
# Meson puts it under any prefix but /usr, and the manual says /etc.
sysconfdir = prefix == '/usr/local' ? '/etc' : prefix / get_option('sysconfdir')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DPROJECT_VERSION="@0@"'.format(meson.project_version()),
  '-DSYSCONFDIR="@0@"'.format(sysconfdir),
  '-DSBINDIR="@0@"'.format(sbindir),
  '-DDATADIR="@0@"'.format(datadir),
  '-Wno-missing-field-initializers', # A row of a table leaves out the columns that it does not need.
  '-Wno-unused-parameter',
  language: 'c',
)

# For the product's code; tests get the usual warnings only.
strict = cc.get_supported_arguments(
  '-Wconversion',
  '-Wformat=2',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wswitch-enum',
  '-Wundef',
  '-Wvla',
)

if get_option('kodi-addon')
  add_project_arguments('-DIN_KODI_ADDON=1', language: 'c')
endif
if get_option('fuzzers')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

libsystemd = dependency('libsystemd', version: '>= 249')
libgpiod = dependency('libgpiod', version: '>= 1.6')
libevdev = dependency('libevdev')
libutf8proc = dependency('libutf8proc')
freetype = dependency('freetype2', required: get_option('freetype'), include_type: 'system')
libpng = dependency('libpng', version: '>= 1.6', include_type: 'system')
# giflib has no file for pkg-config, and neither has libfdt before 1.7.
libgif = cc.find_library('gif', has_headers: 'gif_lib.h')
libfdt = cc.find_library('fdt', has_headers: 'libfdt.h')
zlib = dependency('zlib')
threads = dependency('threads')

subdir('common')
subdir('libclient')
subdir('daemon')
subdir('cli')
subdir('config')
subdir('integrations/mqtt')
subdir('systemd')
subdir('docs')
subdir('tests')
