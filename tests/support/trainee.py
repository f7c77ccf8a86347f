"""A trainee with no window: the same samples, capture and hands, without threads or waiting."""

from dataclasses import replace

import numpy as np

from heavyspot.app.training.answers import Answer
from heavyspot.app.training.coach import next_move
from heavyspot.app.training.debrief import debrief
from heavyspot.app.training.exercise import Exercise
from heavyspot.core.angles import degrees_of
from heavyspot.core.balancing import edits, solve
from heavyspot.core.balancing.job import RunKind
from heavyspot.core.balancing.procedure import (
    is_checked,
    plan_check,
    plan_initial,
    plan_trial,
    stations,
    suggest_trial,
)
from heavyspot.core.balancing.signs import with_signs
from heavyspot.core.errors import InputError
from heavyspot.core.signal.capture import Settling
from heavyspot.core.signal.meter import Meter
from heavyspot.hardware.simulator import hands

BLOCKS_A_LOOK = 14


class Trainee:
    def __init__(self, scenario, seed=None):
        self.exercise = Exercise(scenario, seed or scenario.seed)
        self.job, self.plant = self.exercise.job, self.exercise.plant
        self.plant.pace.factor = float("inf")
        self.warned = set()

    @property
    def move(self):
        try:
            correction = solve(self.job)
        except InputError as error:
            return next_move(self.job, None, error.sentence)
        self.warned |= {warning.code for warning in correction.warnings}
        return next_move(self.job, correction)

    def follow_the_coach(self):
        for _ in range(20):
            if (move := self.move).answer:
                return self.finish(move.answer)
            if move.mended:
                self.job = move.mended
            else:
                self.take(move.run, move.index)
        raise AssertionError("the coach goes round in circles")

    def finish(self, answer):
        return debrief(self.exercise, answer)

    def fit(self, masses, keep=False):
        self.plant.lock_out(True)
        self.plant._drive.speed = 0.0  # a brake: coasting down would only cost time
        for piece, on in list(self.exercise.chores(masses, keep)):
            if on:
                self.exercise.fit(piece.plane, abs(piece.metal), degrees_of(piece.metal))
            else:
                self.exercise.take_off(piece)
        self.plant.lock_out(False)

    def take(self, run, index=None, slip=lambda masses: masses):
        """False if the machine trips."""
        self.fit(
            slip(self.exercise.recorded(self.job, run)),
            is_checked(self.job) and "Check" in run.name,
        )
        for station in stations(self.job, run):
            if not (capture := self._capture(run, station)):
                return False
            channels = {point: self.job.sensor(point.sensor).channel for point in station}
            units = self.plant.open().units
            run = edits.with_measurement(self.job, run, capture.reading, channels, units)
            run = with_signs(self.job, run, capture.reading, capture.survey, channels, units)
        self.job = edits.with_edge_of(edits.put_run(self.job, index, run), capture.reading)
        self.exercise.note(self.job, run)
        self.plant.stop()
        return True

    def _capture(self, run, station):
        plant, job = self.plant, self.job
        condition = next(c for c in job.conditions if c.name == station[0].condition)
        if run.kind is RunKind.SLOW_ROLL:
            condition = replace(condition, rpm=hands.SLOW_ROLL_RPM)
        hands.place_pickups(plant, job, station)
        hands.start(plant, condition)
        while not (job.tachometer.fitted or plant.is_at_speed or plant.trouble):
            plant.read()
        meter, settling = Meter(job.tachometer, plant.open().delays), None
        meter.stated_rpm = condition.rpm
        while not plant.trouble:
            for _ in range(BLOCKS_A_LOOK):
                meter.add(plant.read())
            live = meter.look()
            settling = settling or Settling(condition.rpm, live.time, float("inf"))
            if (capture := settling.advance(meter, live, False)).is_over:
                assert capture.reading, capture.error
                return capture
        return None


def _through_the_correction(trainee, slip=lambda masses: masses):
    """As the coach says, but with this slip in the first correction; then hand it over."""
    while (move := trainee.move).weights is None:
        trainee.take(move.run)
    trainee.take(move.run, slip=slip)
    return trainee.finish(Answer.BALANCED)


def _first_trial(trainee):
    """The initial run and the rule of thumb's trial, whatever their signs."""
    trainee.take(plan_initial(trainee.job))
    plane, weight, _ = suggest_trial(trainee.job, None)
    return trainee.take(plan_trial(trainee.job, plane, False, weight))


def _fit_unchecked(trainee, weights):
    trainee.fit(weights)
    return trainee.finish(Answer.BALANCED)


def count_with_rotation(trainee):
    return _through_the_correction(trainee, np.conj)


def swap_the_planes(trainee):
    return _through_the_correction(trainee, lambda masses: masses[::-1])


def leave_the_trial_weight_on(trainee):
    return _through_the_correction(trainee, lambda masses: masses + trainee.exercise.masses)


def trust_the_first_answer(trainee):
    """One trial, then its least-squares weight, then a check run that is not looked at."""
    if _first_trial(trainee):
        trainee.take(plan_check(trainee.job, solve(trainee.job).weights))
    return trainee.finish(Answer.BALANCED)


def trust_a_weak_trial_with_no_check(trainee):
    _first_trial(trainee)
    return _fit_unchecked(trainee, solve(trainee.job).weights)


def balance_at_the_lowest_speed_alone(trainee):
    """In the middle plane, as if the rotor were rigid."""
    job = trainee.job
    for index in (2, 1):
        job = edits.remove_condition(job, index)
    trainee.job = replace(job, planes=job.planes[1:2])
    return trust_the_first_answer(trainee)


WRONG_APPROACHES = {
    "01_one_plane": count_with_rotation,
    "02_two_planes": leave_the_trial_weight_on,
    "03_small_trial": trust_a_weak_trial_with_no_check,
    "04_overhung_fan": swap_the_planes,
    "05_no_tachometer": leave_the_trial_weight_on,
    "06_pump_after_overhaul": trust_the_first_answer,
    "07_near_resonance": trust_the_first_answer,
    "08_fan_balanced_twice": trust_the_first_answer,
    "09_probes_and_runout": trust_the_first_answer,
    "10_flexible_rotor": balance_at_the_lowest_speed_alone,
    "11_hot_fan": trust_the_first_answer,
    "12_gas_turbine": trust_the_first_answer,
}
