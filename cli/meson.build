ledpanelctl = executable(
  'ledpanelctl',
  'base/arguments.c',
  'base/output.c',
  'control/keys.c',
  'control/settings.c',
  'control/show.c',
  'control/sim.c',
  'control/status.c',
  'identify/answers.c',
  'identify/check.c',
  'identify/interview.c',
  'identify/print.c',
  'import/openvfd.c',
  'import/vfd-file.c',
  'main.c',
  'watch/draw.c',
  'watch/terminal.c',
  'watch/watch.c',
  dependencies: [common, client],
  c_args: strict,
  install: true,
)

install_data(
  'completion.bash',
  rename: 'ledpanelctl',
  install_dir: datadir / 'bash-completion/completions',
)
