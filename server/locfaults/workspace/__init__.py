"""The user's files and settings on disk, as the command line and the server both read them."""
