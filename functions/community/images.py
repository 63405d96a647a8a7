from typing import Annotated

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field

from safelight.access import Viewer
from safelight.model.photos import Moderation
from safelight.stores import photos as store
from safelight.usecases.community import listing
from safelight.usecases.community.describing import post_of
from safelight.usecases.community.listing import PostFilter
from safelight.web import Id, Router, Who, caller

from .hidden import Hidden
from .objects import Image
from .paging import Ids, Paged, Results

router = Router()

_HIDDEN = {
    None: (),
    0: (Moderation.APPROVED,),
    1: (Moderation.PENDING, Moderation.WITHHELD, Moderation.HIDDEN, Moderation.HELD),
    -1: (Moderation.HIDDEN,),
}


class ImagesWanted(Paged):
    categories: Ids = Field(default=[], description="The images of a category's albums are included.")
    albums: Ids = Field(default=[])
    authors: Ids = Field(default=[])
    hidden: Hidden | None = Field(
        default=None, description="1 keeps all hidden images, and -1 only those that a moderator hid."
    )
    featured: bool | None = None
    locked: bool | None = None
    pinned: bool | None = None

    def to_filter(self) -> PostFilter:
        return PostFilter(
            category_ids=self.categories,
            album_ids=self.albums,
            author_ids=self.authors,
            moderations=_HIDDEN[self.hidden],
            featured=self.featured,
            locked=self.locked,
            pinned=self.pinned,
        )


@router.get("/gallery/images", Who.ANYONE)
def list_gallery_images(query: Annotated[ImagesWanted, Query()]) -> Results[Image]:
    """List posted images, the pinned first. Without a credential, name categories, albums or authors.

    The list is of the organisation whose categories or albums it names. If it names none, it is of the
    caller's organisation, or else of the authors'. `ids` is 400, here and on every list but that of members.
    """
    page = listing.list_posts(caller(), query.to_filter(), query.paging())
    return Results[Image].of(page, query.paging(), Image.of)


@router.get("/gallery/images/<image_id>", Who.ANYONE)
def get_gallery_image(image_id: Id) -> Image:
    """Get an image, whichever API made it."""
    return Image.of(post_of(Viewer(caller()).require_view(store.find(image_id))))
