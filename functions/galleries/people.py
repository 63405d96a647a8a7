"""A member, as 500px spells a user. What Safelight does not keep is empty."""

from typing import Any, Self

from pydantic import Field

from safelight.model import accounts
from safelight.web import Outgoing, optional
from safelight.web.portrait import BLANK_PORTRAIT

from .dialect import timestamp


class User(Outgoing):
    """Members have no picture, followers or biography, so those keys are blank."""

    id: int
    username: str = Field(description="The id, as text")
    firstname: str
    lastname: str
    fullname: str
    city: str = ""
    country: str = ""
    userpic_url: str = BLANK_PORTRAIT
    upgrade_status: int = 0
    followers_count: int = 0
    affection: int = 0

    @classmethod
    def of(cls, user: accounts.User, **more: Any) -> Self:
        names = {"firstname": user.first_name, "lastname": user.last_name, "fullname": user.name}
        return cls(id=user.id, username=str(user.id), **names, **more)


class Profile(User):
    """Members have no picture, followers or biography, so those keys are blank."""

    registration_date: str
    photos_count: int = Field(description="Their public photos")
    galleries_count: int = Field(description="Those that the caller may read")
    email: str | None = optional()
    active: int = 1
    sex: int = 0
    state: str = ""
    about: str = ""
    domain: str = ""
    locale: str = "en"
    upgrade_type: int = 0
    show_nude: bool = False
    store_on: bool = False
    contacts: dict[str, str] = Field(default={})
    equipment: dict[str, list[str]] = Field(default={})
    friends_count: int = 0
    following: bool = False
    admin: int = 0

    @classmethod
    def with_counts(cls, user: accounts.User, photos: int, galleries: int, *, shows_email: bool) -> Self:
        return cls.of(
            user,
            registration_date=timestamp(user.created_at),
            photos_count=photos,
            galleries_count=galleries,
            email=user.email if shows_email else None,
        )
