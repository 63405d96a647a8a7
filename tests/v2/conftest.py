import pytest

from safelight.model.visibility import Visibility
from tests.support.records import plant_photo


@pytest.fixture
def user(team):
    return team.user


@pytest.fixture
def friend(team):
    return team.hire("Finn", "user")


@pytest.fixture
def plant(team):
    """`plant(author, **fields)` stores a finished private photo, with no files behind it."""

    def planted(author, **fields):
        fields = {"visibility": Visibility.PRIVATE, "is_described": True} | fields
        return {"id": str(plant_photo(team, author, **fields).id)}

    return planted
