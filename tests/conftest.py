from support.fixtures import manager, persistent, state, system  # noqa: F401
