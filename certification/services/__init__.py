"""Every change to a case or a label."""
