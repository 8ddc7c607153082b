"""`prove`: an inequality over ranges of its variables. docs/proofs/inequalities.md has the argument."""
