"""The formats. Each module here lists its own in ``DRIVERS``, where the registry finds them."""
