"""The infinite well in momentum, whose wave function takes the place of a polynomial."""

from dataclasses import dataclass


@dataclass(frozen=True)
class BoxWave:
    """The function 2√π·n·sin((p − nπ)/2)/(p² − n²π²) for the width 1. Integrals of it are against dp."""

    degree: int
    """n, from 1 up"""
