"""Groundwork's worker for pytest. It runs in the user's environment, on Python 3.9 or later, and needs only pytest."""
