ledpanelctl = executable(
  'ledpanelctl',
  'arguments.c',
  'draw.c',
  'identify-answers.c',
  'identify-check.c',
  'identify-print.c',
  'identify.c',
  'keys.c',
  'main.c',
  'openvfd-file.c',
  'openvfd.c',
  'output.c',
  'settings.c',
  'show.c',
  'sim.c',
  'status.c',
  'terminal.c',
  'watch.c',
  dependencies: [common, client],
  c_args: strict,
  install: true,
)

install_data(
  'completion.bash',
  rename: 'ledpanelctl',
  install_dir: datadir / 'bash-completion/completions',
)
