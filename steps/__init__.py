"""The phrases of a feature file, their lint, and their pytest-bdd binding."""
