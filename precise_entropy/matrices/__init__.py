"""The paper's Algorithms 1 and 2: on ball matrices, and in plain float64."""
