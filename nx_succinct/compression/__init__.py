"""From plain arrays to a static graph and its tables of attributes."""
