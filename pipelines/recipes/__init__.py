"""The formats of the files that users write: `recipe.yaml` and `corrections.yaml`. A new key is defined here."""
