"""Text, HTML and pictures of plain data. Users' names stay text in all of them."""
