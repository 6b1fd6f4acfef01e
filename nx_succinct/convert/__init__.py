"""Other libraries' graphs and arrays, in and out."""
