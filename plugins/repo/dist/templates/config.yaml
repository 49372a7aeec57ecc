# Groundwork's settings. Commit this file, and put personal overrides in local.yaml beside it.
version: 1

# Each runs from the repository's root. Write null for one that does not exist.
commands:
