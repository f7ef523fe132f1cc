"""From columns of raw cells to crosses: what a cell means, and the scale of each column."""
