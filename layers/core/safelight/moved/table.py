"""Where each released name that has moved is now. `tests/released` holds this against the releases."""

# A package takes its modules along, but for those that have a line of their own.
MODULES = {
    "safelight.accounts": "safelight.usecases.accounts",
    "safelight.accounts.model": "safelight.model.accounts",
    "safelight.accounts.store": "safelight.stores.accounts",
    "safelight.archives": "safelight.usecases.archives",
    "safelight.archives.model": "safelight.model.archives",
    "safelight.archives.orders": "safelight.usecases.archives.zipping",
    "safelight.archives.store": "safelight.stores.archives",
    "safelight.aws": "safelight.foundation.aws",
    "safelight.brands": "safelight.usecases.brands",
    "safelight.brands.model": "safelight.model.brands",
    "safelight.brands.store": "safelight.stores.brands",
    "safelight.clock": "safelight.foundation.clock",
    "safelight.collections": "safelight.usecases.collections",
    "safelight.collections.errors": "safelight.model.collection_refusals",
    "safelight.collections.model": "safelight.model.collections",
    "safelight.collections.store": "safelight.stores.collections",
    "safelight.community": "safelight.usecases.community",
    "safelight.community.errors": "safelight.model.post_refusals",
    "safelight.community.model": "safelight.model.community",
    "safelight.community.store": "safelight.stores.community",
    "safelight.declaration": "safelight.foundation.declaration",
    "safelight.errors": "safelight.foundation.errors",
    "safelight.galleries": "safelight.usecases.galleries",
    "safelight.galleries.model": "safelight.model.galleries",
    "safelight.galleries.store": "safelight.stores.galleries",
    "safelight.groups": "safelight.usecases.groups",
    "safelight.groups.filling": "safelight.usecases.groups.slots",
    "safelight.groups.model": "safelight.model.groups",
    "safelight.groups.seats": "safelight.usecases.photos.seats",
    "safelight.groups.store": "safelight.stores.groups",
    "safelight.groups.upkeep": "safelight.usecases.groups.deletion",
    "safelight.ids": "safelight.foundation.ids",
    "safelight.invoking": "safelight.foundation.invoking",
    "safelight.jobs": "safelight.foundation.jobs",
    "safelight.jobs.sending": "safelight.foundation.jobs.scheduling",
    "safelight.library": "safelight.usecases.library",
    "safelight.library.model": "safelight.model.library",
    "safelight.library.store": "safelight.stores.library",
    "safelight.limits": "safelight.foundation.limits",
    "safelight.markup": "safelight.foundation.markup",
    "safelight.multipart": "safelight.foundation.multipart",
    "safelight.ordering": "safelight.stores.ordering",
    "safelight.parallel": "safelight.foundation.parallel",
    "safelight.photos": "safelight.usecases.photos",
    "safelight.photos.files": "safelight.stores.files",
    "safelight.photos.incoming": "safelight.stores.incoming",
    "safelight.photos.jobs": "safelight.model.photo_jobs",
    "safelight.photos.links": "safelight.stores.links",
    "safelight.photos.model": "safelight.model.photos",
    "safelight.photos.store": "safelight.stores.photos",
    "safelight.search": "safelight.stores.search",
    "safelight.shelves": "safelight.stores.shelves",
    "safelight.showcase": "safelight.usecases.showcase",
    "safelight.signing": "safelight.foundation.signing",
    "safelight.starting": "safelight.foundation.starting",
    "safelight.storage": "safelight.foundation.storage",
    "safelight.telemetry": "safelight.foundation.telemetry",
    "safelight.text": "safelight.foundation.text",
    "safelight.uploads": "safelight.usecases.uploads",
    "safelight.uploads.model": "safelight.model.uploads",
    "safelight.uploads.sending": "safelight.usecases.uploads.resumable",
    "safelight.uploads.store": "safelight.stores.uploads",
    "safelight_infra.grants": "safelight.foundation.declaration.grants",
}

# Names that left their module, or changed. The module may itself have moved or stayed.
NAMES = {
    "safelight.brands.marking:remark_shelf": "safelight.usecases.brands.marking:refresh_watermarks",
    "safelight.community.store:delete_place": "safelight.stores.place_changes:delete_place",
    "safelight.community.store:save_place": "safelight.stores.place_changes:save_place",
    "safelight.groups.editing:delete": "safelight.usecases.groups.deletion:delete",
    "safelight.groups.filling:copy": "safelight.usecases.groups.moves:copy",
    "safelight.groups.filling:move": "safelight.usecases.groups.moves:move",
    "safelight.library.articles:list_all": "safelight.usecases.library.article_lists:list_newest",
    "safelight.multipart:Part": "safelight.foundation.multipart:FormPart",
    "safelight.ordering.model:UnlistPhoto": "safelight.model.photo_jobs:UnlistPhoto",
    "safelight.ordering.store:link": "safelight.stores.list_links:link",
    "safelight.ordering.store:lists_of": "safelight.stores.list_links:lists_of",
    "safelight.ordering.store:unlink": "safelight.stores.list_links:unlink",
    "safelight.photos.incoming:Upload": "safelight.stores.incoming:Arrival",
    "safelight.photos.jobs:RemarkShelf": "safelight.model.photo_jobs:RefreshWatermarks",
    "safelight.shelves.community:placements": "safelight.stores.shelves.community:shelvings",
    "safelight.shelves.filing:placements": "safelight.stores.shelves.filing:shelvings",
    "safelight.shelves.groups:placements": "safelight.stores.shelves.groups:shelvings",
    "safelight.shelves.library:placements": "safelight.stores.shelves.library:shelvings",
    "safelight.shelves.model:Placement": "safelight.stores.shelves.model:Shelving",
    "safelight_functions.community.forms:Hidden": "safelight_functions.community.hidden:Hidden",
    "safelight_functions.community.images:delete_gallery_image": (
        "safelight_functions.community.posting:delete_gallery_image"
    ),
    "safelight_functions.community.images:edit_gallery_image": (
        "safelight_functions.community.posting:edit_gallery_image"
    ),
    "safelight_functions.community.images:post_gallery_image": (
        "safelight_functions.community.posting:post_gallery_image"
    ),
    "safelight_functions.groups.photos:PhotoMove": "safelight_functions.groups.moving:PhotoMove",
    "safelight_functions.groups.photos:delete_photo": "safelight_functions.groups.moving:delete_photo",
    "safelight_functions.groups.photos:move_photo": "safelight_functions.groups.moving:move_photo",
    "safelight_functions.library.fields:AnyCase": "safelight.web.wire:AnyCase",
}

# Renamed members of a class, by the class's released name.
MEMBERS = {
    "safelight.collections.model:Right": {
        "BAG_READ": "OPEN",
        "BAG_WRITE": "EDIT",
        "BAG_DELETE": "DELETE",
        "BAG_ACL": "SHARE",
        "READ": "SEE_PHOTOS",
    },
}

# A job is stored and queued under the name of its class.
JOBS = {"RemarkShelf": "RefreshWatermarks"}
