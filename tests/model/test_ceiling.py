import math

import numpy as np
import pytest

from sumo_platoon.model.ceiling import needed_decel


def closest(room, speed, decel, leader_speed, leader_decel):
    """The least gap while both brake to rest, by small steps."""
    times, step = np.linspace(0, speed / decel, 20_001, retstep=True)
    closing = speed - decel * times - np.maximum(0, leader_speed - leader_decel * times)
    return room - np.cumsum((closing[1:] + closing[:-1]) / 2 * step).max()


def test_the_needed_braking_just_misses_the_leader():
    random, both_moving = np.random.default_rng(1), 0
    for _ in range(300):
        room, speed, leader_decel = random.uniform((0.5, 1, 0.5), (60, 30, 9))
        leader_speed = max(0.0, random.uniform(-3, 30))
        decel = needed_decel(room, speed, leader_speed, leader_decel)
        gap = closest(room, speed, decel, leader_speed, leader_decel)
        assert gap == pytest.approx(0, abs=1e-3)
        assert closest(room, speed, 0.99 * decel, leader_speed, leader_decel) < -1e-3
        both_moving += speed / decel < leader_speed / leader_decel
    assert 20 < both_moving < 280  # both ways of being closest arose


def test_without_room_no_braking_is_enough_for_the_faster_one():
    assert needed_decel(0, 10, 9, 4) == math.inf
