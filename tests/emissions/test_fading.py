import pytest

from emissions.models import ListedRate
from emissions.services.listings import publish
from emissions.summary.fading import share_left
from emissions.summary.listed import complete_earlier_listings
from tests.emissions.factories import CHAMBER, analyse_text, make_commission, upload


@pytest.mark.parametrize(
    ("samples", "age_h", "expected"),
    [
        ("6,0.4 24,0.1", 24, (0.25, False)),
        ("6,0.4 24,0.1", 48, None),  # never past the last sample
        ("6,0.4 44,0.2", 48, (0.5, False)),
        ("4,0.8 8,0.2 24,0.6", 24, (1.5, False)),
        ("6,0.4 24,<0.02", 24, (0.05, True)),
        ("6,<0.02 24,0.1", 24, None),
        ("2,0.4 24,0.1", 24, None),  # too wide a gap around 6 h
        ("24,0.4 48,0.1", 48, None),
    ],
)
def test_fading_is_read_from_samples_alone(samples, age_h, expected):
    series = analyse_text("\n".join(["Time (h),HCHO (mg/m3)", *samples.split()])).series_of("HCHO")
    assert share_left(series, age_h) == (expected and pytest.approx(expected))


@pytest.mark.django_db
def test_an_upgrade_gives_earlier_listings_what_a_new_one_gets():
    actor, commission = make_commission()
    text = b"Time (h),Toluene (mg/m3),TVOC (mg/m3)\n6,0.01,0.4\n24,0.01,0.2\n48,0.01,0.1\n"
    test = upload(commission, actor, text, chamber=CHAMBER | {"tvoc_definition": "c6-c16"})
    publish(commission.material, test.current_analysis, "X1")
    new = list(ListedRate.objects.order_by("pk").values())
    total = ListedRate.objects.get(compound="TVOC")
    assert (total.tvoc_definition, total.left_at_24_h, total.left_at_48_h) == ("c6-c16", 0.5, 0.25)
    ListedRate.objects.update(is_lower_bound=None, tvoc_definition="", left_at_24_h=None, left_at_48_h=None)
    complete_earlier_listings()
    assert list(ListedRate.objects.order_by("pk").values()) == new
