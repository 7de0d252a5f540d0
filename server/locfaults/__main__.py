"""`python -m locfaults`, which is the same as the `locfaults` command."""

from locfaults.cli.main import main

if __name__ == "__main__":
    main()
