from decimal import Decimal


def money(amount: Decimal, currency: str) -> str:
    """Cents are shown only where there are any."""
    return f"{currency}\N{NO-BREAK SPACE}{amount:,.2f}".removesuffix(".00")
