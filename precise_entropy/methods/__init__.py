"""Algorithms for E_n, one a module, and the dispatcher that chooses among them."""
