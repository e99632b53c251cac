import math
from dataclasses import replace

import pytest

from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.quality_control import Blank, QualityControl, assess
from fitting import quality

SPREAD = [-1, -1, -1, 0, 1, 1, 1]  # mean 0, standard deviation 1


def around(mean, deviation):
    return [mean + deviation * step for step in SPREAD]


def test_detection_limits():
    assert quality.method_detection_limit(around(10, 2)) == pytest.approx(6)
    assert quality.variance_ratio(around(10, 2), around(10, 3)) == pytest.approx(2.25)
    assert quality.pooled_detection_limit(around(10, 2), around(10, 3)) == pytest.approx(2.681 * math.sqrt(6.5))


def test_nothing_recorded_is_missing_and_bars_no_verdict():
    report = assess(QualityControl())
    assert ({check.status for check in report.checks}, report.findings()) == ({"missing"}, [])


@pytest.mark.parametrize(
    ("entries", "outcome"),
    [
        ({}, {}),
        ({"blank": [Blank("HCHO", 1.99), Blank("TVOC", 10, detected=False)]}, {}),
        ({"blank": [Blank("HCHO", 2), Blank("TVOC", 1)]}, {"blank": "fail"}),
        ({"blank": [Blank("HCHO", 1), Blank("TVOC", 10)]}, {"blank": "fail"}),
        ({"blank": [Blank("TVOC", 1)]}, {"blank": "missing"}),
        ({"recovery": [[100, 85], [20, 23]]}, {}),
        ({"recovery": [[100, 100], [100, 84.9]]}, {"recovery": "fail"}),
        ({"recovery": [[100, 115.1]]}, {"recovery": "fail"}),
        ({"precision": around(100, 15)}, {}),
        ({"precision": around(100, 15.01)}, {"precision": "fail"}),
        ({"calibration": [[x, x * x] for x in (100, 200, 300, 400, 500)]}, {"calibration": "fail"}),
        ({"calibration": [[5, 15], [10, 10], [1000, 1000], [2000, 2000], [3000, 3000]]}, {"calibration": "fail"}),
        ({"calibration": [[x, 7] for x in range(1, 6)]}, {"calibration": "fail"}),
        ({"calibration": [[5, 5], [3000, 3000]]}, {"calibration": "missing"}),
        ({"detection_limit": around(10, 1), "detection_limit_repeat": around(10, math.sqrt(3.04))}, {}),
        (
            {"detection_limit": around(10, 1), "detection_limit_repeat": around(10, math.sqrt(3.05))},
            {"detection_limit": "fail"},
        ),
        ({"detection_limit": [2] * 7}, {"detection_limit": "fail"}),
        ({"detection_limit_repeat": []}, {"detection_limit": "missing"}),
    ],
)
def test_each_check_at_its_bounds(entries, outcome):
    report = assess(replace(EXAMPLE_QUALITY_CONTROL, **entries))
    assert {check.code: check.status for check in report.shortcomings} == outcome
    assert len(report.findings()) == list(outcome.values()).count("fail")
