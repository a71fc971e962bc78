"""Reading markup: the directives and roles, and the checks of a whole page."""
