"""Imports from a team's own bucket."""
