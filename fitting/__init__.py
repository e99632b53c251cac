"""The science of chamber tests, in NumPy and SciPy only. Units are mg, m and h."""
