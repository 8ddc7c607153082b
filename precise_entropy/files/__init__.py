"""Tables of numbers as users save them: the one reader that every command uses."""

DELIMITERS = {"semicolon": ";", "tab": "\t", "bar": "|", "comma": ",", "space": " "}
