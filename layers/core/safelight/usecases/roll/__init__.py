"""A camera roll: backing it up, browsing it, sharing albums of it, and keeping a copy in step."""
