"""The modules of release 0.1 that have moved, so that its users' imports and pickles still work.

This folder is on the package's path, so `precise_entropy.potentials` is found here.
"""
