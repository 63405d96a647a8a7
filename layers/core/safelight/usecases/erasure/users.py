"""Erasing a user."""

from safelight.access import Caller, require_managing
from safelight.foundation import jobs
from safelight.foundation.storage import retry_when_stale
from safelight.model.accounts import User
from safelight.model.erasure import ContinueErasure, Erasure
from safelight.stores import accounts, audit
from safelight.stores import erasures as store
from safelight.usecases.accounts import admins, profiles
from safelight.usecases.photos import erased_names


@retry_when_stale
def erase(caller: Caller, user_id: int) -> None:
    """Their record goes at once, and with it every way to act as them. A sweep finds the rest."""
    user = profiles.known_to(caller, user_id)
    require_managing(caller, user.organisation_id, user.role)
    accounts.delete_user(
        user,
        admins.keep_one(user.organisation_id, losing=user),
        audit.record(caller.actor, user.organisation_id, "member.erased", user.id),
        store.erasures.put(_erasure_of(user)),
        jobs.schedule(ContinueErasure(user.id, batch=0)),
    )


def _erasure_of(user: User) -> Erasure:
    if not user.is_staff:
        # They choose their own name, which must not wipe a credit from anyone else's photo.
        return Erasure(
            subject_id=user.id, is_of_user=True, organisation_id=user.organisation_id, is_of_app_user=True
        )
    names = erased_names.digests_of(user.name, user.email)
    members = accounts.members_of(user.organisation_id)
    return Erasure(
        subject_id=user.id,
        is_of_user=True,
        organisation_id=user.organisation_id,
        erased_names=names,
        namesake_ids=tuple(each.id for each in members if erased_names.is_credited(names, each.name)),
    )
