"""What can be attached to a context: a basis, a lattice or rules."""
