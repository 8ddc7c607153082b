"""Enclosures, exact input, rounding, and the only code that touches flint's context."""
