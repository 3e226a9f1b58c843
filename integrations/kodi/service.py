# SPDX-License-Identifier: MIT
"""Kodi runs this file while the add-on is enabled."""

from ledpanel_kodi.start import main

main()
