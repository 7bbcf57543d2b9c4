"""Work that takes a while, shared by all visitors."""
