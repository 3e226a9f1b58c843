cli_sources = files(
  'base/arguments.c',
  'base/ask.c',
  'base/options.c',
  'base/output.c',
  'base/writer.c',
  'control/controls.c',
  'control/keys.c',
  'control/sim.c',
  'control/status.c',
  'control/values.c',
  'identify/answers.c',
  'identify/check.c',
  'identify/interview.c',
  'identify/keys.c',
  'identify/section.c',
  'import/blobs.c',
  'import/board.c',
  'import/import.c',
  'import/listing.c',
  'import/numbering.c',
  'import/openvfd.c',
  'import/source.c',
  'import/tree-folder.c',
  'import/tree-lines.c',
  'import/tree-wiring.c',
  'import/tree.c',
  'import/vfd-file.c',
  'setup/files.c',
  'setup/modules.c',
  'setup/plan.c',
  'setup/setup.c',
  'setup/trial.c',
  'show/content.c',
  'show/follow.c',
  'show/options.c',
  'show/show.c',
  'show/timer.c',
  'system/checks.c',
  'system/children.c',
  'system/doctor.c',
  'system/programs.c',
  'system/report.c',
  'system/try.c',
  'usage/complete.c',
  'usage/help.c',
  'usage/table.c',
  'watch/draw.c',
  'watch/terminal.c',
  'watch/watch.c',
  'wiring/parts.c',
  'wiring/settings.c',
)
cli_dependencies = [chips, common, client, libsystemd, libevdev, libfdt, zlib]

# Everything but main(), so that tests can link it.
cli = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: cli_dependencies,
  link_with: static_library('cli', cli_sources, dependencies: cli_dependencies, c_args: strict),
)

ledpanelctl = executable('ledpanelctl', 'main.c', dependencies: cli, c_args: strict, install: true)

install_data(
  'usage/completion.bash',
  rename: 'ledpanelctl',
  install_dir: datadir / 'bash-completion/completions',
)
install_data(
  'usage/completion.zsh',
  rename: '_ledpanelctl',
  install_dir: datadir / 'zsh/site-functions',
)
