from fixtures import manager, state, system  # noqa: F401
