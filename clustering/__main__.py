"""`python -m clustering` is the `cluster-atlas` command."""

from clustering.cli import command

command()
