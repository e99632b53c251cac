import pytest

from accounts.refusals import Refusal
from emissions.desiccator import SCALES
from emissions.screening import estimate_from_bag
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


@pytest.mark.parametrize(
    ("scale", "names", "means", "maxima"),
    [
        ("jas", ["F☆☆☆☆", "F☆☆☆", "F☆☆"], [0.3, 0.5, 1.5], [0.4, 0.7, 2.1]),
        ("cns_2005_boards", ["E0", "E1", "E2"], [0.5, 1.5, 5], []),
        ("cns_2005_flooring", ["F1", "F2", "F3"], [0.5, 5, 10], [0.7, 7, 12]),
        ("cns_2005_laminated_timber", ["FC0", "FC1", "FC2"], [0.5, 1.5, 3], [0.7, 2.1, 4.2]),
        ("cns_2005_wallpaper", ["≤2"], [2], []),
    ],
)
def test_desiccator_grades_on_just_under_and_just_over_each_limit(scale, names, means, maxima):
    grade_of, steps = SCALES[scale].grade_of, (-0.001, 0, 0.001)
    for place, (name, worse) in enumerate(zip(names, [*names[1:], None], strict=True)):
        assert [grade_of(means[place] + step, means[place] + step) for step in steps] == [name, name, worse]
        if maxima:
            assert [grade_of(0.1, maxima[place] + step) for step in steps] == [name, name, worse]
        else:
            assert grade_of(means[place], 50) == name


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
    assert dict(client.get("/screening/").context["kept"][0][1])[SCALES["jas"].name] == "F☆☆☆☆"
    assert client.get("/api/v1/screenings/").json()["results"][-1]["grades"]["cns_2005_flooring"] == "F1"
