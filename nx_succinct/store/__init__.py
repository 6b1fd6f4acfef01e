"""Immutable topology on the ids 0..n-1. Knows no NetworkX."""

from nx_succinct._tags import alias_old_modules

alias_old_modules(__name__)
