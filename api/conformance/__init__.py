"""The parts of `conform`: books aimed at the edges, running an engine, and shrinking a failure."""
