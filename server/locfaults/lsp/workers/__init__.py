"""The processes in which the engine runs. Nothing here imports pygls, so a worker starts quickly."""
