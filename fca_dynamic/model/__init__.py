"""Names, the row store, scales and implications: the values that all else is made of."""
