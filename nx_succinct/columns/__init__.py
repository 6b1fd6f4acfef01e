"""Typed columns, and tables of them. Knows no graph."""

from nx_succinct._tags import alias_old_modules

alias_old_modules(__name__)
