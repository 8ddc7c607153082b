"""The method `contour`: one integral of p_n² log p_n on a path where nothing is singular."""
