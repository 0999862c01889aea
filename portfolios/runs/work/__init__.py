"""How runs get done. The database is the truth about each; the broker only carries the ids of its parts."""
