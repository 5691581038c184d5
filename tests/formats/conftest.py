def pytest_make_parametrize_id(val, argname):
    """Whole files make unreadable test names, and an archive's bytes differ from one process to the next."""
    return argname if isinstance(val, bytes) or (isinstance(val, str) and len(val) > 100) else None
