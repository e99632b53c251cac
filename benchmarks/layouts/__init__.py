"""A known run, written as many laboratories would write it, to see whether the reader gives back its verdict.

Nothing here comes from the reader's own word lists. The wording and its translations are model-made.
"""
