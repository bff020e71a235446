"""The VLP format of Bensolve and inner."""
