# The copies in the build tree are for a daemon that runs from there.
foreach name : [
  'tm1637-6digit',
  'tm1637-clock',
  'tm1637-decimal',
  'tm1638-led-key',
  'tm1638-lkm',
  'tm1638-qyf',
  'tm1640-16digit',
  'tm1640-16x8',
  'tm1640-8x8',
  'tm1650-clock',
]
  configure_file(
    input: name + '.conf',
    output: name + '.conf',
    copy: true,
    install_dir: datadir / 'ledpanel/modules',
  )
endforeach
