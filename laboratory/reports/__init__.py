"""A laboratory's test report: what it needs, what it says, and its PDF."""
