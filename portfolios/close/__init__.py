"""Where a quarter's close stands, and what comes next."""
