"""`python -m precise_entropy` runs the command."""

from precise_entropy.cli.main import main

if __name__ == "__main__":
    main()
