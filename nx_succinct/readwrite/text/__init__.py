"""Split text into lines, rows, cells and values, for the drivers of text formats."""
