"""The methods for a weight that a formula gives. docs/weight-proofs.md has the proofs."""
