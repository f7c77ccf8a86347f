"""The Machine workspace: the operator's screen at a balancing machine."""
