"""The roads as geometry, from the network file. No connection, and no clock."""
