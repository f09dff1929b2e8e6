"""The HTML report and the calculation sheet."""
