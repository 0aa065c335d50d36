"""What the stages share: the snapshot, each road user's state, and a site's geometry."""
