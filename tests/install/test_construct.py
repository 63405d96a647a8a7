import json

from safelight.foundation.declaration import WHOLE
from tests.install.environments import Environment

SOMEONE_ELSES_APP = """
from aws_cdk import App, CfnOutput, Stack, aws_sns
from safelight_infra import Safelight

app = App(outdir="cdk.out")
shop = Stack(app, "Shop")
photos = Safelight(shop, "Photos", stage="shop", alarm_topic=aws_sns.Topic(shop, "OnCall"))
CfnOutput(shop, "PhotosUrl", value=photos.url)
app.synth()
"""


def test_with_the_cdk_extra_the_construct_synthesizes_in_another_app(wheel, tmp_path):
    environment = Environment(tmp_path, f"{wheel}[cdk]")
    (tmp_path / "app.py").write_text(SOMEONE_ELSES_APP)
    environment.run("app.py")

    out = tmp_path / "cdk.out"
    resources = json.loads((out / "Shop.template.json").read_text())["Resources"].values()
    handlers = {
        each["Properties"]["Handler"] for each in resources if each["Type"] == "AWS::Lambda::Function"
    }
    assert handlers == {f"{function.module}.handler" for function in WHOLE.functions.values()}
    for bundled in (
        "safelight_functions/delivery/templates/customer.html",
        "python/safelight/foundation/declaration/parts.py",
        "python/safelight_imaging/assets/NotoSans-Bold.ttf",
        "python/botocore/session.py",
    ):
        assert list(out.glob(f"asset.*/{bundled}")), bundled
