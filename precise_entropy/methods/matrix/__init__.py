"""The method `matrix`: Chebyshev iterations on the Jacobi matrix, which Algorithms 1 and 2 run too."""
