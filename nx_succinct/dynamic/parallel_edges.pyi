class ParallelEdges:
    count: int
