# Lines that need no test, from `coverage accept`. Commit this file.
# An entry follows its lines when they move, and lapses when they change. Delete one to withdraw it.
version: 1
