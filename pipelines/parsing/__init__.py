"""Text becomes values: numbers, units, bands, patterns and YAML. Knows nothing of tables."""
