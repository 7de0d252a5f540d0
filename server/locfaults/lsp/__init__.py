"""The language server, and the only user of pygls and lsprotocol. `server.serve` runs it."""
