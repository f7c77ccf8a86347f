"""The Balance workspace: the wizard, and the live views beside it."""
