"""The method `elementary`: the potential at each certified zero, in closed form."""
