from fixtures import state, system  # noqa: F401
