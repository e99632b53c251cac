"""Workbooks to grids, with what their cells do not show.

This runs in the child process, which loads it apart from `emissions` so as to start without Django. So its imports are
relative, and reach nothing outside this package.
"""
