"""Files and pasted text into triangles, curves and lists.

For a triangle, `triangles` is the way in, and the data passes through:

    files/        bytes into cells
    values/       cells into numbers, periods and ages
    grids/        cells laid out as a grid, into observations
    records/      a long table or transactions, into observations
    assembling/   observations into a triangle
    tracing/      and back, from an amount to its cells

`extracts/` reads every line's set of triangles from one file, through the same layers. `curves/` and `lists/` build on
the first two.
"""
