"""Every change to materials, tests and analyses."""
