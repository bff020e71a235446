"""Exact polyhedra: hulls, vertex enumeration and linear algebra."""
