"""What the public tests say together: which materials emit most, and how fast they fade."""
