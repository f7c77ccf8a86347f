"""The Active workspace: a run-up with and without a balancer."""
