"""Running what a program has recorded through the rules, with one state for it all."""
