meson.add_install_script('install-once', files('ledpaneld.conf'), sysconfdir)
subdir('modules')
