name: I tried it on hardware
description: Tell us about a real panel, whether it works or not.
labels: [hardware]
body:
  - type: input
    id: hardware
    attributes:
      label: Which computer, and which panel?
      description: Add the marking on the chip, if you can read it.
      placeholder: Raspberry Pi 4, and a TM1637 clock module on 3.3 V with 20 cm of wire
    validations:
      required: true
  - type: checkboxes
    id: works
    attributes:
      label: What works?
      options:
        - label: "`ledpanelctl setup` finished"
        - label: "`ledpanelctl text 8888` lights every segment of four digits"
        - label: "`ledpanelctl keys` reports every key"
        - label: The panel works again after a reboot
  - type: textarea
    id: remarks
    attributes:
      label: What did not work, or was hard?
  - type: textarea
    id: report
    attributes:
      label: The report
      description: Paste the output of `sudo ledpanelctl doctor --report`.
    validations:
      required: true
