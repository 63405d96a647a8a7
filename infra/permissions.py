"""What each function of a whole stack may do. `safelight.foundation.declaration` decides it."""

from safelight.foundation.declaration import WHOLE

PERMISSIONS = {name: list(function.grants) for name, function in WHOLE.functions.items()}
invoked_by = WHOLE.invoked_by
