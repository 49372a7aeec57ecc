# Faults that no test could catch, from `dismiss`. Commit this file.
# An entry lapses when the fault's own line changes. Delete one to withdraw it.
version: 1
