"""Choosing and setting up a device."""
