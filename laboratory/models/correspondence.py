"""What passes between a laboratory and its customer about one commission."""

from django.db import models

from accounts.append_only import ALWAYS
from accounts.models import Organisation, User
from emissions.models import Commission


class Answer(models.Model):
    """The laboratory's answer to a commission. One that has none can still be tested."""

    commission = models.OneToOneField(Commission, models.PROTECT, related_name="answer")
    is_declined = models.BooleanField(default=False)
    text = models.TextField(max_length=4000, blank=True)  # where to send what, or why it was declined
    due_on = models.DateField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.commission)


class Message(models.Model):
    """Read by the laboratory, the applicant and the reviewers."""

    immutable_when = ALWAYS

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="messages")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    text = models.TextField(max_length=4000)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.text[:60]
