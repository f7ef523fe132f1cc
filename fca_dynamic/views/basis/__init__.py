"""Bases of implications, live or table-free."""
