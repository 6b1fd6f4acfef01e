"""Subclasses of NetworkX's graph classes, the mappings behind them, the edit layer."""
