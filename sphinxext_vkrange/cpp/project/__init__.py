"""From one file to the others of its program."""
