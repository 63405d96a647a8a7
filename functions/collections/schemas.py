"""Collections and their ACLs, as fylr spells them."""

import json
from datetime import UTC, datetime
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StringConstraints,
    field_validator,
    model_validator,
)

from safelight.foundation import ids
from safelight.model.collections import Grant, Party, PartyKind, localised
from safelight.usecases.collections import reading
from safelight.usecases.collections.editing import Changes
from safelight.usecases.collections.reading import CollectionView
from safelight.web import Id, Incoming, Name, Outgoing, Text, caller, optional

from .dialect import speaks_fylr
from .entries import GivenEntry
from .periods import GivenPeriod, Period
from .rights import NAMES, RIGHTS, RightName

_LANGUAGES = 30
_PROPS_KB = 100
# fylr keeps these for its clients, and gives them no meaning.
_NOTES = {"type", "webfrontend_props", "children_allowed", "objects_allowed"}


def _in_english(given: Any) -> Any:
    return {"en-US": given} if isinstance(given, str) else given


def _without_nulls(given: Any) -> Any:
    """fylr's own clients send a null for each language that is not filled in."""
    return (
        {key: text for key, text in given.items() if text is not None} if isinstance(given, dict) else given
    )


def _small_enough(props: dict[str, Any]) -> dict[str, Any]:
    if len(json.dumps(props, ensure_ascii=False).encode()) > _PROPS_KB * 1024:
        raise ValueError(f"this is at most {_PROPS_KB} KB")
    return props


Language = Annotated[str, StringConstraints(min_length=1, max_length=35)]
Paragraph = Annotated[str, StringConstraints(max_length=2000)]
DisplayName = Annotated[
    dict[Language, Text],
    Field(max_length=_LANGUAGES),
    BeforeValidator(_in_english),
    BeforeValidator(_without_nulls),
]
Paragraphs = Annotated[
    dict[Language, Paragraph], Field(max_length=_LANGUAGES), BeforeValidator(_without_nulls)
]


class Named(Incoming):
    id: Id = Field(alias="_id")


class Grantee(Incoming):
    """Give either `user`, a member, or `group`, which is an organisation and means its staff."""

    user: Named | None = None
    group: Named | None = None

    @model_validator(mode="after")
    def _names_one(self) -> Self:
        self.party()
        return self

    def party(self) -> Party:
        if self.user and not self.group:
            return Party(PartyKind.USER, self.user.id)
        if self.group and not self.user:
            return Party(PartyKind.ORGANISATION, self.group.id)
        raise ValueError("give either a user or a group")


class GivenGrant(Incoming):
    """`tagfilter`, `send_email_notification` and `_right_preset` are 400."""

    who: Grantee
    rights: dict[RightName, dict[str, Any] | bool] = Field(
        description="Its keys are `bag_read`, `bag_write`, `bag_delete`, `bag_acl`, `bag_create`, `link`, "
        "`unlink` and `read`. Each has `{}` as its value: a right's own limits, such as "
        "`versions`, are 400."
    )
    active: bool | None = Field(default=None, description="False keeps the entry, and suspends it")
    when: GivenPeriod | None = Field(default=None, description="The entry holds only in this period.")
    sticky: bool = Field(default=False, description="It reaches even the children that have `_private_acl`")

    not_served = ("send_email_notification", "_right_preset")

    @field_validator("rights")
    @classmethod
    def _apply_whole(
        cls, rights: dict[RightName, dict[str, Any] | bool]
    ) -> dict[RightName, dict[str, Any] | bool]:
        for name, given in rights.items():
            limits = (
                [key for key, limit in given.items() if limit and key != "_grantable"]
                if isinstance(given, dict)
                else []
            )
            if limits:
                raise ValueError(
                    f"`{name}` can't be limited by `{limits[0][:40]}`: a right holds for all entries"
                )
        return rights

    def grant(self) -> Grant:
        when = self.when or GivenPeriod()
        return Grant(
            self.who.party(),
            tuple(RIGHTS[name] for name, given in self.rights.items() if given is not False),
            active=self.active is not False,
            since=when.since,
            until=when.until,
            sticky=self.sticky,
        )


class ByReference(Incoming):
    reference: Name

    def collection_id(self) -> int:
        return reading.id_of_reference(caller(), self.reference)

    @property
    def is_top(self) -> bool:
        """fylr has a root, and under it a collection for each user."""
        return self.reference == "system:root" or self.reference.startswith("user:ref:")


class GivenDetails(Incoming):
    """`type`, `webfrontend_props`, `children_allowed` and `objects_allowed` are only stored.

    Safelight gives them no meaning. `create_object` and `pin_code` are 400.
    """

    id: Id | None = Field(default=None, alias="_id")
    version: int | None = Field(default=None, alias="_version")
    displayname: DisplayName | None = Field(
        default=None, description=f"A text for each of up to {_LANGUAGES} languages."
    )
    description: Paragraph | Paragraphs | None = Field(
        default=None, description=f"A text for each of up to {_LANGUAGES} languages, or one plain text."
    )
    parent_id: Id | None = Field(
        default=None,
        alias="_id_parent",
        description="The parent. Null and your own user id both mean the top.",
    )
    lookup: ByReference | None = Field(
        default=None,
        alias="lookup:_id",
        description="Finds the collection by its `reference`. Then `_version` is not needed.",
    )
    parent_lookup: ByReference | None = Field(
        default=None,
        alias="lookup:_id_parent",
        description="Finds the parent by its `reference`. `system:root` and `user:ref:…` mean the top.",
    )
    uuid: Text | None = Field(default=None, description="Only as it was read")
    reference: Text | None = Field(
        default=None, description="No other collection of the organisation may have the same."
    )
    shortname: Text | None = Field(
        default=None, description="No other collection of the organisation may have the same."
    )
    type: Text | None = None
    webfrontend_props: Annotated[dict[str, Any], AfterValidator(_small_enough)] | None = Field(
        default=None, description="At most 100 KB."
    )
    children_allowed: bool | None = None
    objects_allowed: bool | None = None

    not_served = ("create_object",)

    def collection_id(self) -> int | None:
        return self.lookup.collection_id() if self.lookup and self.id is None else self.id

    def next_version(self, collection_id: int) -> int | None:
        """As in fylr, whoever looks a collection up need not know its version."""
        return (
            reading.get(caller(), collection_id).version + 1
            if self.lookup and self.id is None
            else self.version
        )

    def parent(self) -> int | None:
        if self.parent_lookup and self.parent_id is None and not self.parent_lookup.is_top:
            return self.parent_lookup.collection_id()
        return self.parent_id

    def text(self, field: str) -> str | None:
        """A null clears it, where a missing field keeps it."""
        return (getattr(self, field) or "") if field in self.model_fields_set else None


class GivenCollection(Incoming):
    """What was read can be sent back, as `_count` and `_invalid_acl` are ignored.

    So are another `_owner`, and a new collection's `uuid` and `_version`. What was read therefore makes a
    copy if you leave out its `_id`. With an OAuth access token or `?access_token=`, those three are 400
    instead, though a `_version` of 1 is taken.
    """

    collection: GivenDetails
    acl: list[GivenGrant] | None = Field(default=None, alias="_acl", description="At most 45 entries.")
    private_acl: bool | None = Field(
        default=None,
        alias="_private_acl",
        description="The collection then inherits only the grants that are `sticky`.",
    )
    owner: Grantee | None = Field(default=None, alias="_owner", description="It can't be changed")
    objects: list[GivenEntry] = Field(default=[], description="A new collection's entries. Or `_objects`")

    @model_validator(mode="before")
    @classmethod
    def _as_importers_spell_it(cls, given: Any) -> Any:
        has_other = isinstance(given, dict) and given.get("_objects") and not given.get("objects")
        return given | {"objects": given["_objects"]} if has_other else given

    def to_changes(self) -> Changes:
        details = self.collection
        return Changes(
            name=self.collection.displayname,
            description=self.collection.description,
            clear_description="description" in self.collection.model_fields_set,
            acl=None if self.acl is None else tuple(entry.grant() for entry in self.acl),
            private_acl=self.private_acl,
            reference=details.text("reference"),
            shortname=details.text("shortname"),
            notes=details.model_dump(include=_NOTES & details.model_fields_set),
            moves="parent_id" in details.model_fields_set or details.parent_lookup is not None,
            parent_id=details.parent(),
            owner=self.owner.party() if self.owner and speaks_fylr() else None,
            description_was_localised=speaks_fylr(),
        )


class Identified(Outgoing):
    id: int = Field(serialization_alias="_id")


class Holder(Outgoing):
    basetype: Literal["user", "group"] = Field(serialization_alias="_basetype")
    user: Identified | None = optional()
    group: Identified | None = optional()

    @classmethod
    def of(cls, party: Party) -> Self:
        if party.kind is PartyKind.USER:
            return cls(basetype="user", user=Identified(id=party.id))
        return cls(basetype="group", group=Identified(id=party.id))


class AclEntry(Outgoing):
    who: Holder
    rights: dict[RightName, dict[str, Any]]
    active: bool | None = optional()
    when: Period | None = optional()
    sticky: bool | None = optional()

    @classmethod
    def of(cls, grant: Grant) -> Self:
        return cls(
            who=Holder.of(grant.to),
            rights={NAMES[right]: {} for right in grant.rights},
            active=None if grant.active else False,
            when=Period.of(grant.since, grant.until),
            sticky=grant.sticky or None,
        )


class Details(Identified):
    version: int = Field(serialization_alias="_version")
    displayname: dict[str, str]
    description: dict[str, str] | str | None = Field(
        description="As it was given. With an OAuth access token or `?access_token=`, it is always a text "
        "for each language."
    )
    parent_id: int | None = Field(default=None, serialization_alias="_id_parent")
    reference: str | None = None
    shortname: str | None = None
    uuid: str = ""
    type: str | None = optional()
    webfrontend_props: dict[str, Any] | None = optional()
    children_allowed: bool | None = optional()
    objects_allowed: bool | None = optional()


class Collection(Outgoing):
    basetype: Literal["collection"] = Field(default="collection", serialization_alias="_basetype")
    collection: Details
    owner: Holder = Field(serialization_alias="_owner")
    count: int = Field(serialization_alias="_count")
    acl: list[AclEntry] = Field(serialization_alias="_acl")
    invalid_acl: bool = Field(
        serialization_alias="_invalid_acl",
        description="The ACL grants `read`, but the owner may not share one of the photos, so `read` is "
        "suspended. The first edit that finds the ACL valid clears this. Above 1,000 entries, "
        "an edit checks only the photos that it links.",
    )
    private_acl: bool = Field(default=False, serialization_alias="_private_acl")
    has_children: bool = Field(default=False, serialization_alias="_has_children")
    created_at: str = Field(default="", serialization_alias="_created_at")

    @classmethod
    def of(cls, view: CollectionView) -> Self:
        stored = view.collection
        return cls(
            collection=Details(
                id=stored.id,
                version=stored.version,
                displayname=stored.name,
                description=localised(stored.description) if speaks_fylr() else stored.description,
                parent_id=stored.parent_id,
                reference=stored.reference,
                shortname=stored.shortname,
                uuid=ids.as_uuid(stored.id),
                **stored.notes,
            ),
            owner=Holder.of(stored.owner),
            count=view.count,
            acl=[AclEntry.of(grant) for grant in stored.acl],
            invalid_acl=stored.invalid_acl,
            private_acl=stored.private_acl,
            has_children=bool(stored.child_ids),
            created_at=datetime.fromtimestamp(stored.created_at, UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
        )
