"""`python -m sgica` is the `sgica` command."""

from sgica.cli import main

if __name__ == "__main__":
    main()
