"""The language of every search for materials: what words mean, and which match is best. It needs no database."""
