"""The algorithms of Adaricheva and Ninesling's paper. docs/how-it-works.md is the map."""
