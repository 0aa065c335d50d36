"""The tables and values that users give, read as people write them."""
