"""Limits and scheduling, which change how a result is computed but not what it is."""
