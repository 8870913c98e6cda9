"""A published notice's text in; findings and a draft feature out."""
