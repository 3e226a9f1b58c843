install_once = find_program('install-once')
meson.add_install_script(install_once, files('ledpaneld.conf'), sysconfdir, '644')
install_subdir('modules', install_dir: datadir / 'ledpanel')
install_subdir('examples', install_dir: datadir / 'ledpanel')

# Programs that run from the build tree find the modules through this link.
run_command(
  ['ln', '-sfn', meson.current_source_dir() / 'modules', meson.project_build_root() / 'source-modules'],
  check: true,
)
