"""The concrete machine: runs control-flow graphs on given inputs, with traces and forced branches."""
