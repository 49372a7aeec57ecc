# What earlier manual tests taught, from `test-plan lesson`. Commit this file.
# A lesson comes back when a branch changes one of its paths: a file, a folder or a glob. Edit or delete freely.
version: 1
