"""What is said about a plan. The page, the PDF and the API all take their sentences from here."""
