"""A line diagram as plain data, with its labels in place, and as SVG or for Graphviz."""
