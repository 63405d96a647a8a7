"""Runs the page's shell examples, and then its moderation service as a process of its own."""

import io
import os
import socket
import subprocess
import sys

from PIL import Image

from tests.docs.pages import ROOT, examples, shell_examples
from tests.docs.test_examples import STRICTLY, pytestmark  # noqa: F401
from tests.support import roll
from tests.support.team import ok
from tests.support.waiting import eventually

PAGE = ROOT / "docs/integrating.md"


def black():
    Image.new("RGB", (600, 400)).save(file := io.BytesIO(), "JPEG")
    return file.getvalue()


def test_the_moderation_service_approves_one_photo_and_hides_another(
    sandbox, workers, team, operator, issuer
):
    (service,) = examples(PAGE, "python")
    assert len([line for line in service.splitlines() if line]) <= 20
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    given = {"URL": sandbox.url, "ORG": str(team.id), "KEY": team.key.secret, "OPERATOR_KEY": operator.secret}
    given |= {
        "HOOK": f"http://127.0.0.1:{port}/",
        "PORT": str(port),
        "PYTHON": sys.executable,
        "SERVICE": service,
    }
    given |= {"ISSUER": issuer.url, "ID_TOKEN": issuer.token(aud="photos"), "NO_PROXY": "*", "no_proxy": "*"}
    script = "\n".join(
        [STRICTLY, "{", *shell_examples(PAGE), "} >/dev/null", 'echo ready; exec "$PYTHON" -c "$SERVICE"']
    )

    with subprocess.Popen(["bash", "-c", script], env=os.environ | given, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline() == b"ready\n"
            photos = []
            for content in (roll.new_picture(), black()):
                photos.append(roll.offer(team.member, content, visibility="organisation"))
                ok(roll.send(team.member, photos[-1], content))

            eventually(
                lambda: [roll.get(team.key, each)["moderation"] for each in photos] == ["approved", "hidden"]
            )
            assert roll.ids(roll.listed(team.colleague)) == [photos[0]["id"]]
        finally:
            ok(team.key.delete(f"/v2/webhooks/{roll.listed(team.key, '/v2/webhooks')[0]['id']}"), 204)
            process.kill()
