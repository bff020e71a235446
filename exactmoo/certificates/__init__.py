"""Writes certificates, as `docs/certificates.md` specifies them. It solves nothing."""
