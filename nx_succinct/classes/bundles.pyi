class Bundles:
    count: int
