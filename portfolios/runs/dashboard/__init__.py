"""A stored result as tables and charts. Nothing here computes a figure of its own."""
