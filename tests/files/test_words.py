import html
import subprocess
import sys

import pytest
from PIL.ExifTags import Base

from safelight_imaging import Rights, Words, describe, develop, with_rights
from safelight_imaging.metadata.xmp import MAX_BYTES, read_xmp
from tests.files.makers import (
    BY_LINE,
    CAPTION,
    COPYRIGHT,
    CREDIT,
    HEADLINE,
    KEYWORD,
    OBJECT_NAME,
    carrying,
    iptc,
    packet,
    xmp,
)
from tests.imaging.pictures import MARK, PHOTOS, exif, jpeg_with_segment, needs_photos, opened

WORDS = Words("Flöße am Wehr", "Jörg Beispiel", "© 2025 Jörg", "Agentur", ("Floß", "white water"))
IN_XMP = {"dc_description": WORDS.caption, "dc_creator": WORDS.creator, "dc_rights": WORDS.copyright}
IN_XMP |= {"photoshop_Credit": WORDS.credit, "dc_subject": WORDS.keywords}
IN_IPTC = [(CAPTION, WORDS.caption), (BY_LINE, WORDS.creator), (COPYRIGHT, WORDS.copyright)]
IN_IPTC += [(CREDIT, WORDS.credit), *((KEYWORD, keyword) for keyword in WORDS.keywords)]


def words(format="JPEG", **blocks):
    return describe(carrying(format, **blocks)).words


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP", "AVIF", "HEIC", "TIFF", "GIF", "DNG"])
def test_xmp_is_read_in_every_format(format):
    assert words(format, xmp=xmp(**IN_XMP)) == WORDS


@pytest.mark.parametrize("format", ["JPEG", "PNG", "TIFF", "DNG"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "mac_roman"])
def test_iptc_is_read_in_every_format_that_holds_it(format, encoding):
    assert words(format, iptc=iptc(*IN_IPTC, encoding=encoding)) == WORDS


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP", "AVIF", "HEIC", "TIFF"])
def test_exif_is_read_in_every_format(format):
    tags = {Base.ImageDescription: "Flöße".encode(), Base.Artist: "Jörg".encode("cp1252"), Base.Rating: 2}
    tags |= {Base.Copyright: "Mine", Base.XPKeywords: "a;b c\0".encode("utf-16-le")}

    assert words(format, exif=exif(tags)) == Words("Flöße", "Jörg", "Mine", None, ("a", "b c"), 2)


def test_the_texts_of_a_png_are_read():
    texts = {"Description": "Flöße", "Author": "Jörg", "Copyright": "© Jörg"}

    assert words("PNG", texts=texts) == Words("Flöße", "Jörg", "© Jörg")


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        *(("cp1252", text) for text in ("Noël", "ÉTÉ 2004", "© José Muñoz", "Tromsø", "It’s £5", "São João")),
        *(("cp1252", text) for text in ("Café", "Þingvellir við Öxará", "Hélène Müller på Sørøya")),
        ("mac_roman", "Café à Genève"),
        ("cp1250", "Příliš žluťoučký kůň"),
        ("cp1251", "Закат над Волгой"),
        ("cp1253", "Ηλιοβασίλεμα στη Σαντορίνη"),
        ("cp1254", "İstanbul Boğazı’nda ışık"),
        ("cp1255", "שקיעה בתל אביב"),
        ("cp1256", "غروب الشمس على النيل"),
        ("cp874", "พระอาทิตย์ตก"),
        ("cp932", "東京の夜景"),
        ("gbk", "北京的秋天"),
        ("cp950", "台北的夜景"),
        ("cp949", "서울의 야경"),
    ],
)
def test_an_old_code_page_is_told_from_the_text(encoding, text):
    assert words(iptc=iptc((CAPTION, text), encoding=encoding)).caption == text


def test_iptc_that_claims_utf8_and_is_not_is_still_read():
    assert words(iptc=iptc() + iptc((CAPTION, "Mühle"), encoding="cp1252")).caption == "Mühle"


def test_exif_comes_before_xmp_and_xmp_before_iptc():
    blocks = {"iptc": iptc((CAPTION, "IPTC"), (BY_LINE, "IPTC"), (CREDIT, "IPTC"))}
    blocks |= {"xmp": xmp(dc_description="XMP", dc_creator="XMP"), "exif": exif({Base.Artist: "EXIF"})}

    assert words(**blocks) == Words("XMP", "EXIF", None, "IPTC")


def test_iptc_overtakes_xmp_once_its_digest_shows_an_edit():
    first, edited = iptc((CAPTION, "First")), iptc((CAPTION, "Edited"))

    assert words(xmp=xmp(dc_description="XMP"), iptc=first, digest_of=first).caption == "XMP"
    assert words(xmp=xmp(dc_description="XMP"), iptc=edited, digest_of=first).caption == "Edited"


def test_letters_that_exif_lost_come_from_xmp():
    assert words(exif=exif({Base.Artist: "J?rg"}), xmp=xmp(dc_creator="Jörg")).creator == "Jörg"


@pytest.mark.parametrize(
    "stock",
    [
        *(
            "OLYMPUS DIGITAL CAMERA   ",
            " " * 31,
            "SONY DSC",
            "DCIM\\100GOPRO\\GOPR0042.JPG",
            "default",
            "dav",
        ),
        *(
            "DCF 1.0",
            "000015",
            "KODAK Action Cam",
            "MOULTRIE DIGITAL GAME CAMERA",
            "Nikon Coolpix",
            "oznorWO",
        ),
        *("Lumen Sports Camera", "LUMEN SuperShot", "Lumen Z360", "Lumen", "P1014821", "IMG_0042-Edit"),
    ],
)
def test_boilerplate_is_no_caption_and_hides_none(stock):
    block = exif({Base.ImageDescription: stock, Base.Make: "Lumen Optical Co."})

    assert words(exif=block, xmp=xmp(dc_description=stock)).caption is None
    assert words(exif=block, iptc=iptc((CAPTION, "The weir"))).caption == "The weir"


@pytest.mark.parametrize(
    "caption",
    [
        *(
            "Mount Olympus",
            "Sony Open, day 2",
            "My first digital camera",
            "海",
            "Canon Beach at dusk",
            "1984",
        ),
        *("Canon Beach", "Apple Harvest", "Kodak moment", "007", "Sports Action", "MY ACTION CAM", "Oz"),
    ],
)
def test_a_caption_that_resembles_boilerplate_is_kept(caption):
    tags = {Base.ImageDescription: caption.encode(), Base.Make: "Apple" if "Apple" in caption else "Canon"}

    assert words(xmp=xmp(dc_description=caption)).caption == caption
    assert words(exif=exif(tags)).caption == caption


@pytest.mark.parametrize(
    ("make", "text"), [("Trust", "ICM107B"), ("Lumen", "18679"), ("Sony", "Sony Center"), ("HUAWEI", "smart")]
)
def test_a_doubtful_text_is_a_caption_only_if_a_persons_software_wrote_it(make, text):
    block = exif({Base.ImageDescription: text, Base.Make: make})

    assert words(exif=block).caption is None
    assert words(exif=block, xmp=xmp(dc_description=text)).caption == text


@pytest.mark.parametrize(
    "blocks",
    [
        {"xmp": xmp(dc_title="Heron")},
        {"xmp": xmp(photoshop_Headline="Heron", dc_title="DSC_0042.NEF")},
        {"iptc": iptc((OBJECT_NAME, "Heron"))},
        {"iptc": iptc((HEADLINE, "Heron"), (OBJECT_NAME, "Heron"))},
        {"exif": exif({Base.XPTitle: "Heron\0".encode("utf-16-le")})},
        {"format": "PNG", "texts": {"Title": "Heron"}},
    ],
)
def test_a_title_is_read_wherever_it_stands(blocks):
    assert words(**blocks) == Words(titles=("Heron",))


def test_a_headline_follows_the_title_unless_that_is_a_reference():
    assert words(xmp=xmp(dc_title="Heron", photoshop_Headline="Floods")).titles == ("Heron", "Floods")
    assert words(xmp=xmp(dc_title="0309-A-214", photoshop_Headline="Floods")).titles == (
        "Floods",
        "0309-A-214",
    )


def _branch(keyword, children=""):
    below = children and f"<kw:Children><rdf:Bag>{children}</rdf:Bag></kw:Children>"
    return f'<rdf:li rdf:parseType="Resource"><kw:Keyword>{keyword}</kw:Keyword>{below}</rdf:li>'


@pytest.mark.parametrize(
    "written",
    [
        xmp(
            lr_hierarchicalSubject=["Wildlife|Birds|Kingfisher"],
            digiKam_TagsList=["Wildlife/Birds/Kingfisher"],
        ),
        xmp(digiKam_TagsList=["Wildlife/Birds/Kingfisher"]),
        xmp(MicrosoftPhoto_LastKeywordXMP=["Wildlife/Birds/Kingfisher"]),
        xmp(mediapro_CatalogSets=["Wildlife|Birds|Kingfisher"]),
        xmp(
            acdsee_categories=html.escape(
                '<Categories><Category Assigned="0">Wildlife<Category Assigned="0">Fish</Category>'
                '<Category Assigned="0">Birds<Category Assigned="1">Kingfisher</Category></Category>'
                "</Category></Categories>"
            )
        ),
        packet(
            '<kw:Keywords rdf:parseType="Resource"><kw:Hierarchy><rdf:Bag>'
            f"{_branch('Wildlife', _branch('Birds', _branch('Kingfisher')))}"
            "</rdf:Bag></kw:Hierarchy></kw:Keywords>"
        ),
        xmp(
            dc_subject=["darktable", "format", "nef", "Kingfisher", "darktable|changed"],
            lr_hierarchicalSubject=["darktable|format|nef", "darktable|changed", "Wildlife|Birds|Kingfisher"],
        ),
    ],
    ids=["Lightroom", "digiKam", "Microsoft", "Media Pro", "ACDSee", "MWG", "darktable"],
)
def test_each_programs_hierarchy_gives_a_keywords_parents(written):
    assert words(xmp=written) == Words(keywords=("Kingfisher",), keyword_paths=("Wildlife|Birds|Kingfisher",))


def test_a_vast_hierarchy_is_cut():
    paths = ["|".join(f"level {n} {depth}" for depth in range(50)) for n in range(2000)]

    assert 0 < sum(map(len, words("PNG", xmp=xmp(lr_hierarchicalSubject=paths)).keyword_paths)) <= 5000


@pytest.mark.parametrize(
    ("written", "stars"), [("4", 4), ("3.0", 3), ("0", None), ("-1", None), ("nan", None)]
)
def test_only_one_to_five_stars_are_a_rating(written, stars):
    assert words(xmp=xmp(xmp_Rating=written)).rating == stars


def test_the_default_language_is_taken_and_several_creators_are_joined():
    texts = '<rdf:li xml:lang="de">Wehr</rdf:li><rdf:li xml:lang="x-default">Weir</rdf:li>'

    assert words(xmp=packet(f"<dc:description><rdf:Alt>{texts}</rdf:Alt></dc:description>")).caption == "Weir"
    assert words(xmp=xmp(dc_creator=["A", "B"])).creator == "A; B"


def test_words_are_cut_to_what_a_person_may_type():
    found = words("PNG", xmp=xmp(dc_description="a" * 9000, dc_subject=[f"k{n}" for n in range(500)]))

    assert (len(found.caption), len(found.keywords)) == (2000, 100)


def test_no_entity_is_expanded_or_read(tmp_path):
    (secret := tmp_path / "secret").write_text("secret")
    for entity in ('"expanded"', f'SYSTEM "{secret.as_uri()}"'):
        declared = f"<!DOCTYPE x [<!ENTITY e {entity}>]>".encode()

        assert read_xmp(declared + xmp(dc_description="&e;")) == {}
    assert read_xmp(xmp(dc_description="a &amp; &#252;")) == {"dc:description": ["a & ü"]}


def test_a_packet_past_its_bound_is_not_parsed():
    assert read_xmp(xmp(dc_creator="A") + b" " * (MAX_BYTES // 2))
    assert read_xmp(xmp(dc_creator="A") + b" " * MAX_BYTES) == {}


def test_xmp_that_spans_several_jpeg_segments_is_joined():
    whole, file = xmp(photoshop_History="h" * 70_000, dc_creator="A"), carrying()
    for start in (0, 60_000):
        head = (
            b"http://ns.adobe.com/xmp/extension/\0" + b"0" * 32 + len(whole).to_bytes(4) + start.to_bytes(4)
        )
        file = jpeg_with_segment(file, 0xE1, head + whole[start : start + 60_000])

    assert describe(file).words.creator == "A"


@needs_photos
@pytest.mark.parametrize(
    ("name", "caption", "creator"),
    [  # As ExifTool reads them, but for the boilerplate.
        ("tanners_ridge.jpg", "Fall 2023 Week 3", "Lara Ellis"),
        ("Pentax_K10D.jpg", None, "Laitche"),
        ("Samsung_Digimax_i50_MP3.jpg", None, None),
        ("WWL_(Polaroid)_ION230.jpg", None, None),
    ],
)
def test_real_files_give_their_words(name, caption, creator):
    found = describe((PHOTOS / "cameras" / name).read_bytes()).words

    assert (found.caption, found.creator) == (caption, creator)


def test_a_rendition_holds_the_creator_and_the_notice_and_nothing_else():
    tags = exif({Base.Make: "Lumen"}, {Base.BodySerialNumber: "S123"}, {1: "N", 2: (46.0, 30.0, 0.0)})

    for rendition in develop(carrying(xmp=xmp(**IN_XMP), exif=tags), MARK).renditions.values():
        assert describe(rendition).words == Words(creator=WORDS.creator, copyright=WORDS.copyright)
        assert set(opened(rendition).getexif()) == {Base.Artist, Base.Copyright}
        assert set(read_xmp(opened(rendition).info["xmp"])) == {"dc:creator", "dc:rights"}


def test_rights_are_replaced_without_touching_the_pixels():
    plain, named = (develop(carrying(xmp=each), MARK).renditions["500"] for each in (b"", xmp(**IN_XMP)))

    assert with_rights(named, Rights()) == plain
    assert describe(with_rights(named, Rights("<b>A & B</b>"))).words == Words(creator="<b>A & B</b>")


def test_a_jpeg_loads_none_of_the_large_libraries():
    script = (
        "import sys, safelight_imaging as imaging;"
        "imaging.develop(sys.stdin.buffer.read(), imaging.Mark('A'));"
        "print(*{'numpy', 'rawpy', 'tifffile', 'chardet', 'pylibjxl', 'uharfbuzz', 'PIL'} & set(sys.modules))"
    )
    file = carrying(xmp=xmp(**IN_XMP), iptc=iptc(*IN_IPTC))

    assert subprocess.check_output([sys.executable, "-c", script], input=file).split() == [b"PIL"]
