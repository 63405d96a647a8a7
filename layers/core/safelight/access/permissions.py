"""What each role may do within its own organisation. An API key has the admin's role."""

from enum import Enum

from safelight.model.accounts import Role


class Permission(Enum):
    """Each value ends the sentence "Only admins may …", which a refusal says."""

    LIBRARY_READ = "read the organisation's photos, groups, tags and articles"
    PHOTO_UPLOAD = "add photos"
    PHOTO_EDIT_OWN = "change and delete their own photos"
    PHOTO_EDIT_ANY = "change a colleague's photo"
    PHOTO_SEE_ANY = "see what is private or hidden"
    PHOTO_MODERATE = "approve, hide, lock, pin or feature a photo"
    PHOTO_PURGE = "purge a photo, or restore one that an admin deleted"
    PHOTO_RATE = "flag and rate photos"
    GROUP_CREATE = "create a group"
    GROUP_EDIT_ANY = "change a colleague's group"
    GROUP_DELETE = "delete a group"
    BRAND_READ = "read brands"
    BRAND_EDIT = "change brands"
    PASS_MANAGE = "list, issue and revoke passes"
    ORDER_MANAGE = "see and approve orders, and issue prepaid codes"
    CODE_READ = "read prepaid codes"
    MONEY_MANAGE = "set prices and payment keys, refund an order, or erase a buyer"
    CONTENT_CREATE = "make tags, articles, albums and collections"
    CONTENT_EDIT_ANY = "change a category, or a colleague's tag, article or album"
    MEMBER_READ = "list members"
    MEMBER_MANAGE = "add, change and erase members"
    KEY_MANAGE = "list, issue and revoke API keys and apps"
    AUDIT_READ = "read the audit trail"
    USAGE_READ = "read the organisation's usage"


# Galleries need no permission: each member's are their own (`lists.acts_as_owner`).
_USER = frozenset({Permission.PHOTO_UPLOAD, Permission.PHOTO_EDIT_OWN, Permission.PHOTO_RATE})
_PHOTOGRAPHER = _USER | {Permission.LIBRARY_READ, Permission.GROUP_CREATE, Permission.CONTENT_CREATE}
_MEMBER = _PHOTOGRAPHER | {
    Permission.GROUP_EDIT_ANY,
    Permission.GROUP_DELETE,
    Permission.BRAND_READ,
    Permission.BRAND_EDIT,
    Permission.PASS_MANAGE,
    Permission.ORDER_MANAGE,
    Permission.CODE_READ,
    Permission.MEMBER_READ,
    Permission.USAGE_READ,
}

GRANTS: dict[Role, frozenset[Permission]] = {
    Role.USER: _USER,
    Role.PHOTOGRAPHER: _PHOTOGRAPHER,
    Role.MEMBER: _MEMBER,
    Role.ADMIN: frozenset(Permission),
}


def who_may(permission: Permission) -> str:
    *others, last = (f"{role}s" for role in Role if permission in GRANTS[role])
    roles = f"{', '.join(others)} and {last}" if others else last
    return f"Only {roles} of the organisation may {permission.value}"
