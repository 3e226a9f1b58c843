from support.fixtures import bridge, broker, home, manager, persistent, state, system  # noqa: F401
