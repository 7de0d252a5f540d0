"""The one door to the analysis, for the command line and the server: text and options in, plain results out."""
