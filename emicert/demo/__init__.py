"""Fictional companies and their cases, made through the same services as real ones."""

from emicert.demo.cases import load_cases
from emicert.demo.people import DemoAccount, demo_accounts, load_people
from emissions.reference.loader import load_reference_tests

__all__ = ["DemoAccount", "load_demo"]


def load_demo() -> list[DemoAccount]:
    """Add whatever is missing. What a visitor has changed since the last run is left alone."""
    people = load_people()
    load_reference_tests()
    load_cases(people)
    return demo_accounts()
