# SPDX-License-Identifier: MIT
"""The Kodi add-on service.ledpanel. docs/architecture.md describes how its parts work together."""
