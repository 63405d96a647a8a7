"""Folders to upload. The command and the studio are both held to this table of what is passed over."""

import unicodedata

_PASSED_OVER_FOLDERS = (
    *(
        "#recycle",
        "#Recycle/Day 1",
        "Day 1/#recycle",
        "@Recycle",
        "@Recycle.bin",
        ".recycle",
        "$RECYCLE.BIN/S-1",
    ),
    *("RECYCLER", "Recycle Bin", "@sharebin", "trashbox", "Network Trash Folder"),
    *(".Trash-1000/files", ".Trashes/501", "Session/Trash", "Recently Deleted"),
    *("Takeout/Google Photos/Bin", "Takeout/Google\xa0Fotos/Papierkorb", "Google Фото/Корзина"),
    *(unicodedata.normalize("NFD", "Fotky Google/Kôš"), "Google フォト/ゴミ箱"),
    *("#snapshot/GMT+01", "@Recently-Snapshot", "~snapshot", ".snapshots", "@GMT-2026.01.01-00.00.00"),
    *("Lightroom/Catalog Previews.lrdata/0", "Catalog Smart Previews.LRDATA", "Catalog.lrcat-data"),
    *("Capture/CaptureOne/Cache/Proxies", "Capture/CaptureOne/Settings153", "All.cocatalog/Cache"),
    *("Photos.photoslibrary/resources/derivatives", "@eaDir/a.jpg", "@__thumb", ".@__thumb", "__MACOSX"),
    *("System Volume Information", "lost+found", "FOUND.000", ".hidden"),
)
_PASSED_OVER_FILES = ("._a.jpg", ".trashed-1700000000-a.jpg", "Thumbs.db", "SYNOPHOTO_THUMB_XL.jpg")
_KEPT_FOLDERS = (
    *("Day 1", "Trash the dress", "Recycle day", "Recycle", "Recycled art", "Trashy", "White trash", "Bin"),
    *(
        "#1 fan",
        "@home",
        "#recycle day",
        "Snapshots",
        "Cache",
        "CaptureOne",
        "Lightroom",
        "lrdata",
        "Corbeille",
    ),
    *("All.cocatalog/Originals", "Photos.photoslibrary/originals", "Takeout/Google Photos/Archive"),
    *("Takeout/Google Photos/Trash the dress", "Takeout/Google Photos/Kos"),
)
_KEPT_FILES = ("Trash.jpg", "#recycle.jpg")

PASSED_OVER = (*(f"{folder}/deleted.jpg" for folder in _PASSED_OVER_FOLDERS), *_PASSED_OVER_FILES)
KEPT = (*(f"{folder}/kept {place}.jpg" for place, folder in enumerate(_KEPT_FOLDERS)), *_KEPT_FILES)


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder
