"""A PDF's text layer and graphics become words, rules and fills. Only what a viewer shows is kept."""
