"""Readers and writers of implications, with one module for each format."""
