"""Words, rules and fills become grids."""
