"""The triangle grid: its pages, and the JSON that its script sends and receives."""
