"""The forms of applicants, reviewers, operators and the public."""
