install_data('ledpaneld.conf', install_dir: sysconfdir)
subdir('modules')
