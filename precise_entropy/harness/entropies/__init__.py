"""What a file of entropies may hold: its headings, its units and its cells."""
