import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fitting.course import Band, Course
from fitting.outlook import WET_FILM, look_ahead
from fitting.room import Airing, Room, contribution
from fitting.tabulated import TabulatedSource, with_fresh_start

TIMES = np.array([5, 10.5, 13, 30, 58, 61, 75, 85, 200, 700.0])


@pytest.mark.parametrize("airing", [None, Airing(start_h=60, duration_h=20, air_change_per_h=3)])
@pytest.mark.parametrize("air_change", [0.05, 0.5])
def test_a_table_agrees_with_an_ode_solver_and_errs_high(air_change, airing):
    course = with_fresh_start(look_ahead([48], [0.2], [True], WET_FILM), 445)
    room = Room(volume_m3=30, air_change_per_h=air_change, airing=airing)

    def slope(time_h, held):
        rate = 3 if airing and 60 <= time_h < 80 else air_change
        return np.array(course.at(time_h - 10)) * 12 / 30 - rate * held

    solved = solve_ivp(slope, (10, 700), [0, 0, 0], "LSODA", TIMES[1:], rtol=1e-7, atol=1e-12, max_step=5).y
    found = contribution(room, TabulatedSource(area_m2=12, course=course, installed_h=10), TIMES)
    assert found[:, 0].tolist() == [0, 0, 0]
    assert found[:, 1:] == pytest.approx(solved, rel=0.015)
    assert (found[:, 1:] >= solved * (1 - 1e-4)).all()


def test_a_step_that_decays_at_the_air_change_is_exact():
    rates = np.exp(-0.5 * np.array([0, 10.0]))
    source = TabulatedSource(area_m2=1, course=Course(np.array([1e-9, 10]), Band(rates, rates, rates)))
    assert source.response(np.array([4.0]), 0.5)[1] == pytest.approx(4 * np.exp(-2))


def test_a_fresh_start_raises_only_the_top():
    course = look_ahead([48], [0.2], [True], WET_FILM)
    ratios = np.array(with_fresh_start(course, 445).at(1)) / np.array(course.at(48))
    assert ratios == pytest.approx([1, 1, 445])
