"""The reader: from the rows of a file and a `Schema` to a `Ledger` of what each cell is."""
