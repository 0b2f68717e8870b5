"""The `gsp` command."""
