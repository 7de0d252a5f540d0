"""Results as plain data, and their wording."""
