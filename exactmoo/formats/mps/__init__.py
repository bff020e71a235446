"""The MPS format, and PolySCIP's MOP."""
