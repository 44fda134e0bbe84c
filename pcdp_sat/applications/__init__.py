"""Frequency hopping and code synchronization."""
