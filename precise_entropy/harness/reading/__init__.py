"""From the rows of a file to claims: which column is which, and which lines are results."""
