"""What each role may do within its own organisation. An API key has the admin's, or those that it names."""

from collections.abc import Iterable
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
    WEBHOOK_MANAGE = "see and change webhooks"
    IMPORT_MANAGE = "import photos from a bucket"
    ORGANISATION_EDIT = "change the organisation's settings"
    AUDIT_READ = "read the audit trail"
    USAGE_READ = "read the organisation's usage"

    @property
    def code(self) -> str:
        """As the APIs spell it, and a key's record."""
        return self.name.lower()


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


_BLIND = {
    *(Permission.LIBRARY_READ, Permission.PHOTO_UPLOAD, Permission.BRAND_READ),
    *(Permission.MEMBER_READ, Permission.KEY_MANAGE, Permission.WEBHOOK_MANAGE, Permission.ORGANISATION_EDIT),
    *(Permission.AUDIT_READ, Permission.USAGE_READ),
}
# What a limited key must have beside each. Whoever may change a thing is shown it, and can show it to others.
NEEDS: dict[Permission, Permission] = {
    **dict.fromkeys(set(Permission) - _BLIND, Permission.LIBRARY_READ),
    **dict.fromkeys(
        (Permission.PHOTO_EDIT_ANY, Permission.PHOTO_MODERATE, Permission.CONTENT_EDIT_ANY),
        Permission.PHOTO_SEE_ANY,
    ),
    Permission.PHOTO_PURGE: Permission.PHOTO_EDIT_ANY,
    Permission.BRAND_EDIT: Permission.BRAND_READ,
    Permission.MEMBER_MANAGE: Permission.MEMBER_READ,
}


def named(codes: Iterable[str]) -> frozenset[Permission]:
    return frozenset(Permission[code.upper()] for code in codes)


def codes_of(permissions: Iterable[Permission]) -> list[str]:
    return sorted(each.code for each in permissions)


def who_may(permission: Permission) -> str:
    *others, last = (f"{role}s" for role in Role if permission in GRANTS[role])
    roles = f"{', '.join(others)} and {last}" if others else last
    return f"Only {roles} of the organisation may {permission.value}"
