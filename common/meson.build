root_includes = include_directories('..')

# The library takes only headers from here, since it must not abort when memory runs out.
common = declare_dependency(
  include_directories: root_includes,
  link_with: static_library(
    'common',
    'alloc.c',
    'config-errors.c',
    'document.c',
    'finding.c',
    'directory.c',
    'line-names.c',
    'log.c',
    'modules.c',
    'parse.c',
    'reason.c',
    'section.c',
    'text-file.c',
    'tokens.c',
    'utf8.c',
    include_directories: root_includes,
    dependencies: libsystemd,
    c_args: strict,
    implicit_include_directories: false,
  ),
)
