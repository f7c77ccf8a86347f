"""Scenarios for the trainee: their files, the exercise, the coach and the score. No Qt."""
