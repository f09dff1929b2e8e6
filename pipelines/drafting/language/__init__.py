"""What a label says. The words of every language are in `vocabulary.yaml`; no Python file holds any."""
