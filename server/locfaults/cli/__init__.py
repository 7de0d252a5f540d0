"""The `locfaults` command. Each subcommand imports what it needs when it runs, since start-up time counts."""
