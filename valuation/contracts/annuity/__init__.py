"""A block of single-premium deferred annuities, projected on interest-rate paths (Becker)."""
