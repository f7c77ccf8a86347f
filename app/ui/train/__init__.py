"""The Train workspace, and what it puts beside the wizard during an exercise."""
