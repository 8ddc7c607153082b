"""From the rows of a file to the cells that hold the coefficients."""
