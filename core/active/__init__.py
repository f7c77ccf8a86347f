"""Balancing during acceleration: estimators, control laws and fail-safes."""
