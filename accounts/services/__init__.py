"""Every change to people, organisations and tokens."""
