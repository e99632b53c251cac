import pytest

from accounts.refusals import Refusal
from emissions.screening import estimate_from_bag, jas_grade
from tests.emissions.factories import make_commission


def estimate(compound="toluene", bag_values=(), points=(), flow_m_h=0.05, product="composite_flooring"):
    return estimate_from_bag(
        product=product, compound=compound, bag_values=list(bag_values), points=list(points), flow_m_h=flow_m_h
    )


@pytest.mark.parametrize(
    ("compound", "bag", "exempt", "chamber"),
    [
        ("toluene", 21.7, 13.4, 5.6),
        ("xylenes", 7.8, 4.3, 1.6),
        ("ethylbenzene", 18.5, 9.25, 3.3),
        ("styrene", 9, 4.0, 1.3),
    ],
)
def test_check_values_use_the_higher_bag(compound, bag, exempt, chamber):
    found = estimate(compound, [bag / 2, bag])
    assert (found.concentration, found.at(0.23)) == pytest.approx((exempt, chamber), abs=0.05)


def test_a_line_gives_back_its_constants():
    found = estimate(points=[[flow, 2 / (1 + flow / 0.3)] for flow in (0.05, 0.2, 1)])
    assert (found.equilibrium, found.alpha_m_h) == pytest.approx((2, 0.3))


@pytest.mark.parametrize(
    "given",
    [
        {},
        {"points": [[0.1, 1]]},
        {"points": [[0.1, 1], [0.2, 2]]},
        {"compound": "nonanal", "bag_values": [1], "product": "glued_laminated_timber"},
    ],
)
def test_unusable_input_is_refused_at_a_field(given):
    with pytest.raises(Refusal) as raised:
        estimate(**given)
    assert raised.value.field


def test_jas_grades():
    assert [jas_grade(*pair) for pair in ((0.3, 0.4), (0.3, 0.41), (1.6, 1.6))] == ["F☆☆☆☆", "F☆☆☆", None]


@pytest.mark.django_db
def test_results_are_kept_with_a_material_as_screening(client):
    user, commission = make_commission()
    client.force_login(user)
    bag = {
        "product": "plywood",
        "compound": "HCHO",
        "bag_value": "360",
        "flow_m_h": "0.05",
        "material": commission.material_id,
    }
    assert "Probably over the guideline" in client.post("/screening/", bag).text
    client.post("/screening/desiccator/", {"material": commission.material_id, "value": "0.2", "maximum_mg_l": "0.3"})
    assert sorted(commission.material.screenings.values_list("method", "value")) == [("bag", 0.36), ("desiccator", 0.2)]
    assert "F☆☆☆☆" in client.get("/screening/").text
