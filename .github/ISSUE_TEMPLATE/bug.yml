name: Bug
description: Something does not do what the manual says.
labels: [bug]
body:
  - type: markdown
    attributes:
      value: docs/troubleshooting.md covers the usual causes of a dark or scrambled panel.
  - type: textarea
    id: steps
    attributes:
      label: What did you do?
      description: The commands, or the few lines of a program.
    validations:
      required: true
  - type: textarea
    id: result
    attributes:
      label: What happened, and what did you expect?
    validations:
      required: true
  - type: textarea
    id: report
    attributes:
      label: The report
      description: Paste the output of `sudo ledpanelctl doctor --report`.
    validations:
      required: true
