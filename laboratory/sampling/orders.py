"""What the certification body asks of a retest."""

from accounts.models import User
from emissions.models import Commission


def reads_instructions(user: User, commission: Commission) -> bool:
    """Of those who see the job, everyone who has no tie to the holder."""
    return (
        bool(commission.sampling_instructions)
        and not user.memberships.filter(organisation=commission.material.owner_id or 0).exists()
    )
