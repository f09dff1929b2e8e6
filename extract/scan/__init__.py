"""A page image becomes words, rules and fills."""
