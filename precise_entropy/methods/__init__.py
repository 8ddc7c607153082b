"""The algorithms that enclose an integral, and the dispatcher that chooses among them."""
