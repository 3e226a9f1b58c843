from support.fixtures import (bridge, broker, fake_kodi, home, manager,  # noqa: F401
                              persistent, python_package, state, system)
