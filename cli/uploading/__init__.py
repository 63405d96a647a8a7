"""Uploads a folder to a group or to the caller's own library, through the public API alone."""

from .client import ApiError, Client
from .folder import Report, upload_folder
from .library import LibraryReport, upload_to_library
from .outcome import Outcome

__all__ = ["ApiError", "Client", "LibraryReport", "Outcome", "Report", "upload_folder", "upload_to_library"]
