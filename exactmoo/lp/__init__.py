"""Exact linear programming: the simplex, and guesses for it. It knows no objectives."""
