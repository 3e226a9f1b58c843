// SPDX-License-Identifier: MIT
/*
 * The Kodi add-on is built for CoreELEC and LibreELEC, where everything runs as root and there is
 * no sudo, no package manager and no user for the service. A remedy must suit the system.
 */
#pragma once

#ifndef IN_KODI_ADDON
#define IN_KODI_ADDON 0
#endif

#if IN_KODI_ADDON
#define BY_SYSTEM(usual, in_kodi_addon) in_kodi_addon
#else
#define BY_SYSTEM(usual, in_kodi_addon) usual
#endif

#define SUDO BY_SYSTEM("sudo ", "")
#define LINE_LISTING BY_SYSTEM("'sudo gpioinfo'", "/sys/kernel/debug/gpio")
#define CHIP_LISTING BY_SYSTEM("'sudo gpiodetect'", "/sys/kernel/debug/gpio")
#define UNIT BY_SYSTEM("ledpaneld", "service.ledpanel")
#define SHOW_LOG SUDO "journalctl -u " UNIT
#define ALLOW_UINPUT BY_SYSTEM("sudo ledpanel-allow uinput", "modprobe uinput")
#define RUN_SETUP \
    BY_SYSTEM("run: sudo ledpanelctl setup", "choose 'Set up the panel' in the add-on's settings")
