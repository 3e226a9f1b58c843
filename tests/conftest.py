from support.fixtures import manager, state, system  # noqa: F401
