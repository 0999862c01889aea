"""An insurer's extract into every line's set of triangles. `reader` is the way in."""
