"""Product families: the list of models, the one that is tested, and those let in without a test."""
