"""The audit trail as an operator reads it. It stands above every package, since it speaks of the rows of all."""
