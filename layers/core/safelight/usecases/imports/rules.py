"""Whether each kind of job runs after an import, or waits for the operator.

The deployment that was exported may have lived on, and done the job or called it off. So a job waits if it
destroys what could still be kept, moves money, or tells someone outside. A test fails for a job with no rule.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from safelight import moved
from safelight.foundation.jobs import Job
from safelight.model import (
    archives,
    arrangement,
    brands,
    clip_jobs,
    collections,
    community,
    descriptions,
    erasure,
    events,
    feed,
    groups,
    ingests,
    issuers,
    library,
    mail,
    orders,
    photo_jobs,
    preferences,
    upgrades,
    uploads,
    variants,
    webhooks,
)
from safelight.model.imports import Work
from safelight.stores.ordering import model as ordering
from safelight.stores.search import model as search
from safelight.usecases.imports import subjects
from safelight.usecases.imports.subjects import Subject


class Wait(NamedTuple):
    work: Work
    subject_of: Callable[[Any], Subject | None]


WAITS: dict[type[Job], Wait] = {
    erasure.EraseOrganisation: Wait(Work.ERASURES, subjects.of_organisation_erasure),
    erasure.ContinueErasure: Wait(Work.ERASURES, subjects.of_begun_erasure),
    orders.ForgetBuyer: Wait(Work.ERASURES, subjects.of_buyer_erasure),
    orders.ForgetOrder: Wait(Work.TRASH, subjects.of_unpaid_order),
    photo_jobs.PurgePhoto: Wait(Work.TRASH, subjects.of_photo_purge),
    groups.PurgeGroup: Wait(Work.TRASH, subjects.of_group_purge),
    orders.FinishRefund: Wait(Work.REFUNDS, subjects.of_refund),
    mail.SendReceipt: Wait(Work.EMAILS, subjects.of_receipt),
    mail.SendInvitation: Wait(Work.EMAILS, subjects.of_invitation),
    mail.SendLostLinks: Wait(Work.EMAILS, subjects.of_lost_links),
    orders.AnnounceOrder: Wait(Work.EVENTS, subjects.of_event),
    events.Announce: Wait(Work.EVENTS, subjects.of_change),
}

RUNS: tuple[type[Job], ...] = (
    # They bring pictures, indexes and lists into line with the records.
    *(photo_jobs.DevelopUpload, photo_jobs.RedrawPhoto, photo_jobs.DrawJpeg, photo_jobs.RefreshWatermarks),
    *(photo_jobs.RenewPaths, photo_jobs.RenewShelfPaths, descriptions.DescribePhoto, search.FileOverflow),
    *(collections.CheckCollectionAcl, collections.IndexPhotos, collections.IndexCollection),
    *(ordering.SweepList, ordering.LinkPhotos, photo_jobs.UnlistPhoto, arrangement.ArrangeGroup),
    photo_jobs.RelistPhoto,
    *(photo_jobs.TakeClip, photo_jobs.CopyClip, clip_jobs.ConvertClip, clip_jobs.JoinHalves),
    *(feed.TellReaders, feed.TellGuests, feed.RevisitShares, feed.RevisitPlace),
    # They finish a change that the records already show. None removes a photo's original.
    *(groups.EmptyGroup, groups.RefillGroup, photo_jobs.RestorePhoto, community.EmptyPlace),
    *(library.RetireTag, library.DetachTag),
    # They clear away files that no record uses, and photos whose file never came.
    *(photo_jobs.DiscardFiles, photo_jobs.ExpireUploads, variants.DiscardVariant, variants.DiscardCrops),
    # A counter order has lapsed whether or not these run. A card order stays until Stripe can be asked.
    *(orders.SettleOrder, orders.ReviewOrders),
    # They find nothing to do, as zips, resumable uploads, ingests and an upgrade's progress are left out.
    *(archives.BuildArchive, archives.AnnounceArchive, archives.DiscardArchive, uploads.DiscardUpload),
    *(upgrades.RunUpgradeBatch, photo_jobs.FollowUpUpload, ingests.ListSource, ingests.TakeChunk),
    webhooks.CallWebhook,  # An import switches each webhook off.
    erasure.DeleteStripeKeys,  # Nor are secrets.
    # A request waits for these, and they are never stored.
    *(brands.PrepareLogo, brands.PreviewMark, preferences.ChangePreferences, ingests.ProbeSource),
    *(clip_jobs.DevelopPoster, clip_jobs.DrawOverlay),
    *(issuers.TrustIssuer, issuers.RemoveIssuer, issuers.RefreshKeys, issuers.EnrolMember),
)

_BY_NAME = {kind.__name__: kind for kind in (*WAITS, *RUNS)}


def kind_named(name: str) -> type[Job] | None:
    return _BY_NAME.get(moved.JOBS.get(name, name))
