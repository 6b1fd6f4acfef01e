"""Immutable topology on the ids 0..n-1. Knows no NetworkX."""
