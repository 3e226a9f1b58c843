paths = {'bindir': bindir, 'sbindir': sbindir}
# Not libdir: these are the same for every architecture.
lib = prefix / 'lib'

foreach unit : ['ledpaneld.service', 'ledpanel-actions.service']
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: paths,
    install_dir: prefix / get_option('unitdir'),
  )
endforeach
configure_file(
  input: 'ledpanel-allow.in',
  output: 'ledpanel-allow',
  configuration: {'datadir': datadir, 'sbindir': sbindir},
  install_dir: sbindir,
  install_mode: 'rwxr-xr-x',
)
install_data('sysusers.conf', rename: 'ledpanel.conf', install_dir: lib / 'sysusers.d')
install_data('90-ledpanel.rules', install_dir: lib / 'udev/rules.d')
install_data('uinput.conf', install_dir: datadir / 'ledpanel')
install_data('org.ledpanel1.service', install_dir: datadir / 'dbus-1/system-services')
install_data('org.ledpanel1.xml', install_dir: datadir / 'dbus-1/interfaces')
# The system bus looks for policy in /usr/share and /etc only.
install_data(
  'org.ledpanel1.conf',
  install_dir: (prefix == '/usr' ? datadir : sysconfdir) / 'dbus-1/system.d',
)
