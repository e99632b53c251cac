"""The search entries of a release's labels, once its database has been migrated."""

from certification.models import Certificate
from certification.registry import Search


def check():
    labels = Certificate.objects.all()
    assert labels
    for label in labels:
        assert Search(q=f"{label.number}(續)")[:1] == [label]
        assert label in Search(q=label.get_category_display())[:20]
        assert not Search(q=label.number).reading.is_part_of_a_code
