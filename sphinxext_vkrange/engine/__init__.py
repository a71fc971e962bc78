"""What a rule and an operation are, and the loop that runs them."""
