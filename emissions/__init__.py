"""Materials, chamber tests, their files and their analyses."""
