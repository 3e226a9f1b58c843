meson.add_install_script('install-once', files('ledpaneld.conf'), sysconfdir)
install_subdir('modules', install_dir: datadir / 'ledpanel')
install_subdir('examples', install_dir: datadir / 'ledpanel')

# Programs that run from the build tree find the modules through this link.
run_command(
  ['ln', '-sfn', meson.current_source_dir() / 'modules', meson.project_build_root() / 'source-modules'],
  check: true,
)
