"""Readers and writers. `docs/formats.md` describes what they accept and produce."""
