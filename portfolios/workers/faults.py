def own_fault(error: Exception) -> str:
    """What a user is told when work on a worker meets a bug. The caller logs the rest."""
    return f"Fairvalue met a fault of its own ({type(error).__name__}). The server's log has the details."
