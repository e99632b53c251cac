"""What the public emission database shows."""

from django.db import models
from django.urls import reverse

from emissions.models.analyses import Analysis
from emissions.models.materials import Material


class Listing(models.Model):
    """A material whose test is public: a reference specimen, or a product that was given a label."""

    material = models.OneToOneField(Material, models.PROTECT, related_name="listing")
    analysis = models.ForeignKey(Analysis, models.PROTECT, null=True, related_name="listings")  # none: no usable result
    code = models.CharField(max_length=40, unique=True)  # the reference code or the label number
    is_reference = models.BooleanField()

    class Meta:
        indexes = [models.Index(fields=["-is_reference", "code"])]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("emissions:listing", args=[self.code])


class ListedRate(models.Model):
    """One compound of a listed test, copied out so that the database can count and compare."""

    listing = models.ForeignKey(Listing, models.CASCADE, related_name="rates")
    compound = models.CharField(max_length=200, db_index=True)
    rate = models.FloatField()  # the judged or last rate; a non-detect's limit
    is_detected = models.BooleanField()
    was_ever_detected = models.BooleanField()
    model = models.CharField(max_length=20, blank=True)
    parameters = models.JSONField(default=dict)
    is_lower_bound = models.BooleanField(null=True)  # a sum that lacks some parts; none until an upgrade works it out
    tvoc_definition = models.CharField(max_length=20, blank=True, default="")
    # Shares of the rate at 6 h, as measured.
    left_at_24_h = models.FloatField(null=True)
    left_at_24_h_is_upper_bound = models.BooleanField(default=False)
    left_at_48_h = models.FloatField(null=True)
    left_at_48_h_is_upper_bound = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.listing} {self.compound}"


class PublishedFit(models.Model):
    """A fit as a reference test's source prints it. It is shown, and never computed with."""

    material = models.ForeignKey(Material, models.PROTECT, related_name="published_fits")
    compound = models.CharField(max_length=200)
    model = models.CharField(max_length=20)
    parameters = models.JSONField()
    r_squared = models.FloatField(null=True)
    is_mistaken = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.compound} {self.model}"
