"""What a graph has besides its shape: node names, iteration order, attributes."""
