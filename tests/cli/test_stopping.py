import subprocess
import sys

# Python runs a handler between any two instructions, those of another handler too. The tracer does
# so at every line, where a real second signal would only now and then.
A_SIGNAL_AT_EVERY_LINE = """
import signal, sys
from safelight_cli.commands.serve import until_stopped

def interrupt(frame, event, argument):
    signal.getsignal(signal.SIGTERM)(signal.SIGTERM, frame)
    return interrupt

with until_stopped():
    sys.settrace(interrupt)
    signal.raise_signal(signal.SIGTERM)
sys.settrace(None)
print("stopped")
"""


def test_a_second_signal_during_the_first_still_stops_the_server():
    """As when `make demo` is stopped: make passes on the signal that its child has got already."""
    done = subprocess.run(
        [sys.executable, "-c", A_SIGNAL_AT_EVERY_LINE], capture_output=True, text=True, timeout=30
    )
    assert (done.stdout, done.stderr) == ("stopped\n", "")
