"""What each known recipe and draft gives, as counts and digests, so that no change to a row goes unnoticed."""
