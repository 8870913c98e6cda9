"""The bundled Gherkin features."""
