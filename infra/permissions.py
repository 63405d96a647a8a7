"""What each function of a whole stack may do. `safelight.foundation.declaration` decides it."""

from safelight.foundation.declaration import FUNCTIONS, WHOLE

PERMISSIONS = {name: list(function.grants) for name, function in FUNCTIONS.items()}
invoked_by = WHOLE.invoked_by
