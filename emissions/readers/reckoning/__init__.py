"""From all the entries of a file to one run, asking wherever a choice among them could change the verdict."""
