"""Sites: their nodes, movements, regions and conflict zones. No connection, and no clock."""
