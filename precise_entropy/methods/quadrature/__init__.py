"""The method `quadrature`: the definition, integrated between certified zeros."""
