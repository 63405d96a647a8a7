from typing import Any

from aws_lambda_powertools.utilities.typing import LambdaContext

from safelight.foundation import clock, jobs
from safelight.foundation.jobs.worker import Worker
from safelight.stores.feed import tell_readers
from safelight.stores.files import discard_files
from safelight.stores.gallery_changes import revisit_shares
from safelight.stores.guest_hints import tell_guests
from safelight.stores.ordering.upkeep import link_photos, sweep_list, unlist_photo
from safelight.stores.place_changes import revisit_place
from safelight.stores.search.indexing import file_overflow
from safelight.stores.variants import discard_crops, discard_variant
from safelight.usecases.accounts.discovery import refresh_keys
from safelight.usecases.accounts.enrolling import enrol_member
from safelight.usecases.accounts.issuers import remove_issuer, trust_issuer
from safelight.usecases.accounts.preferences import change_preferences
from safelight.usecases.archives.upkeep import discard_archive
from safelight.usecases.brands.marking import refresh_watermarks
from safelight.usecases.collections.indexing import index_collection, index_photos
from safelight.usecases.collections.validity import check_acl
from safelight.usecases.community.emptying import empty_place
from safelight.usecases.erasure.asking import erase_organisation
from safelight.usecases.erasure.buyers import forget_buyer
from safelight.usecases.erasure.payments import delete_stripe_keys
from safelight.usecases.erasure.sweeping import continue_erasure
from safelight.usecases.groups.arranging import arrange_group
from safelight.usecases.groups.deletion import empty_group, purge_group
from safelight.usecases.groups.restoring import refill_group
from safelight.usecases.library.tagging import detach_tag, retire_tag
from safelight.usecases.mail.sending import send_invitation, send_lost_links, send_receipt
from safelight.usecases.orders.announcing import announce_order
from safelight.usecases.orders.states import forget_order
from safelight.usecases.photos.intake import expire_uploads, follow_up_upload
from safelight.usecases.photos.paths import renew_paths, renew_shelf_paths
from safelight.usecases.photos.relisting import relist_photo
from safelight.usecases.photos.trash import purge_photo
from safelight.usecases.sales.pending import review_orders, settle_order
from safelight.usecases.sales.refunds import finish_refund
from safelight.usecases.upgrades import running as upgrade
from safelight.usecases.uploads.resumable import discard_upload
from safelight.usecases.webhooks.announcing import announce_change

_worker = Worker(
    [
        *(discard_files, expire_uploads, follow_up_upload, purge_photo, discard_upload),
        *(refresh_watermarks, arrange_group, empty_group, purge_group, discard_archive),
        *(sweep_list, link_photos, unlist_photo, relist_photo, index_photos, index_collection, check_acl),
        *(file_overflow, retire_tag, detach_tag, empty_place),
        *(tell_readers, tell_guests, revisit_shares, revisit_place, announce_change),
        *(trust_issuer, remove_issuer, enrol_member, refresh_keys),
        *(discard_variant, discard_crops),
        *(renew_paths, renew_shelf_paths),
        *(settle_order, review_orders, forget_order, finish_refund, announce_order, refill_group),
        *(send_receipt, send_invitation, send_lost_links),
        *(erase_organisation, continue_erasure, delete_stripe_keys, forget_buyer, change_preferences),
        upgrade.run_upgrade_batch,
    ]
)


def handler(event: dict[str, Any], context: LambdaContext) -> dict[str, Any]:
    if event.get("detail-type") == "Scheduled Event":
        upgrade.begin()
        return {"sent": jobs.send_due()}
    if event.get("detail-type") == "CloudFormation Stack Status Change":
        # Functions are updated one by one, so a sweep may have begun a step while old code still wrote.
        upgrade.begin_again(since=clock.now() - clock.HOUR)
        return {}
    return _worker(event, context)
