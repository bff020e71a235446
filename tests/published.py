"""Reads the fronts published beside the real models."""

from fractions import Fraction

from exactmoo.polyhedra.linalg import kernel


def published_front(path):
    """The vertices, and each facet `a . y + a0 >= 0` in its shortest integers."""
    rows = [line.split() for line in path.read_text().splitlines() if line[:1] in ("V", "F")]
    vertices = {tuple(map(Fraction, row[1:])) for row in rows if row[0] == "V"}
    rounded = [(vertex, [*map(float, vertex), 1]) for vertex in vertices]
    return vertices, {exact_facet(list(map(float, r[1:])), rounded) for r in rows if r[0] == "F"}


def exact_facet(printed, vertices):
    """Facets are printed to 14 digits. The exact one passes through the same published vertices."""
    size, tolerance = len(printed), 1e-10 * max(map(abs, printed))
    rows = [[int(i == k) for i in range(size)] for k, a in enumerate(printed) if not a]
    for vertex, rounded in vertices:
        if abs(sum(a * y for a, y in zip(printed, rounded, strict=True))) < tolerance:
            rows.append([*vertex, 1])
    (facet,) = kernel(rows, size)
    return facet
