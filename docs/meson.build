executable('counter', 'examples/counter.c', dependencies: client, c_args: strict)

scdoc = find_program('scdoc', required: get_option('man'), native: true)
if scdoc.found()
  foreach page : (has_mqtt ? ['ledpanel-mqtt.8'] : []) + [
    'ledpanelctl.1',
    'ledpaneld.conf.5',
    'org.ledpanel1.5',
    'ledpanel-actions.8',
    'ledpanel-allow.8',
    'ledpaneld.8',
  ]
    custom_target(
      input: 'man' / page + '.scd',
      output: page,
      command: scdoc,
      feed: true,
      capture: true,
      install: true,
      install_dir: get_option('mandir') / 'man' + page[-1],
    )
  endforeach
endif
