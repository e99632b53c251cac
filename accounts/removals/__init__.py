"""What putting someone out touches, and who takes their work.

An app that holds such work has a module `handover`, which passes a `Handover` to `register`.
"""

from accounts.removals.registry import Handover, hand_over, register, successors_for, touched_by
from accounts.removals.removal import Item, Removal, Touched

__all__ = ["Handover", "Item", "Removal", "Touched", "hand_over", "register", "successors_for", "touched_by"]
