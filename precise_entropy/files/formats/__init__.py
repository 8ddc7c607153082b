"""A module for each kind of file. Each turns its kind into the same rows."""
