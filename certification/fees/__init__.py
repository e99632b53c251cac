"""What a case costs, its payment notice, and the record of what was paid. No money passes through the site."""
