"""A bound state from a user's potential or wave function. docs/proofs/states.md has the proofs."""
