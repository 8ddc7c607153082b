"""The method `phase`: the two edges step by step, and the oscillations between them by their average."""
