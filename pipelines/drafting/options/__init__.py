"""The ways in which a layout may give each field of a recipe, with what the labels say for each."""
