"""A draw, as far as one person may see it."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from accounts.models import User
from certification.models import Draw, Pick
from certification.surveillance.population import is_free_of


@dataclass
class SeenDraw:
    draw: Draw
    user: User

    @cached_property
    def is_whole(self) -> bool:
        return is_free_of(self.user, self.draw.population)

    @cached_property
    def picks(self) -> list[Pick]:
        """Those that need something come first."""
        picks = self.draw.picks.all().visible_to(self.user)
        related = picks.select_related("label__product", "label__holder", "case__laboratory", "excused_by")
        return sorted(related, key=lambda pick: (list(Pick.Status).index(pick.status), pick.label.number))

    @property
    def counts(self) -> list[tuple[Pick.Status, int]]:
        return list(Counter(pick.status for pick in self.picks).items())
