"""Safelight's own API, for apps."""
