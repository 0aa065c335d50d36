"""What the demand files say, and who has a human driver."""
