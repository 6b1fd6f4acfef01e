"""Subclasses of NetworkX's graph classes, and the mappings and views behind them."""

from nx_succinct._settings import ByteSetting
from nx_succinct._tags import alias_old_modules
from nx_succinct.classes.expansion import expand
from nx_succinct.dynamic.compiled import on_expand
from nx_succinct.pool.compiled import set_budget

alias_old_modules(__name__)
on_expand(expand)
ByteSetting("pool_bytes", set_budget)
