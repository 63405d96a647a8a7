"""Who may do what, for every API. Use cases ask here first, through checks that raise."""

from safelight.access.caller import PUBLIC, Caller
from safelight.access.organisations import (
    may_know,
    may_see_contact,
    own_organisation,
    require_admin,
    require_managing,
    require_member,
    require_no_more,
    require_self_or_admin,
    require_staff,
)
from safelight.access.permissions import Permission
from safelight.access.photos import PhotoView, Viewer, may_edit, require_edit

__all__ = [
    "PUBLIC",
    "Caller",
    "Permission",
    "PhotoView",
    "Viewer",
    "may_edit",
    "may_know",
    "may_see_contact",
    "own_organisation",
    "require_admin",
    "require_edit",
    "require_managing",
    "require_member",
    "require_no_more",
    "require_self_or_admin",
    "require_staff",
]
