python = import('python').find_installation('python3', required: get_option('python'))
if python.found()
  python.install_sources(
    'ledpanel/__init__.py',
    'ledpanel/_errors.py',
    'ledpanel/_events.py',
    'ledpanel/_forks.py',
    'ledpanel/_images.py',
    'ledpanel/_info.py',
    'ledpanel/_native.py',
    'ledpanel/_options.py',
    'ledpanel/_panel.py',
    'ledpanel/luma.py',
    'ledpanel/py.typed',
    'ledpanel/tm1637.py',
    pure: true,
    subdir: 'ledpanel',
  )
endif
