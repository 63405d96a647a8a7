"""Rules and storage, in tiers. Each imports only from those after it: web, usecases, access, stores, model,
foundation."""

from safelight.foundation.zones import prefer_pinned_zones
from safelight.moved import serve_moved_names

prefer_pinned_zones()
serve_moved_names()
