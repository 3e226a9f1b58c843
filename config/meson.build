meson.add_install_script('install-once', files('ledpaneld.conf'), sysconfdir)
subdir('modules')
install_subdir('examples', install_dir: datadir / 'ledpanel')
