from nx_succinct.bits.structure import Structure

class Codebook(Structure):
    contexts: int
