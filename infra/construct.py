from collections.abc import Sequence

from aws_cdk import RemovalPolicy, Stack, Tags
from aws_cdk import aws_ec2 as ec2
from aws_cdk import aws_events as events
from aws_cdk import aws_iam as iam
from aws_cdk import aws_kms as kms
from aws_cdk import aws_sns as sns
from constructs import Construct

from safelight.foundation.concurrency import DEFAULT_RENDER_CONCURRENCY as DEFAULT_RENDER_CONCURRENCY
from safelight.foundation.declaration import BASE_URL_VARIABLE, Bucket

from . import house_rules, ingest, selling
from .alarms import Alarms
from .cdn import Cdn
from .dashboard import Dashboard
from .functions import Functions
from .gateway import Gateway
from .network import network_of
from .options import (
    BadOption,
    Domain,
    ExistingUserPool,
    Throttle,
    check_room_for_large_posts,
    checked_address,
    checked_concurrency,
    checked_log_days,
    checked_memory,
    checked_origins,
    checked_parameter_prefix,
    checked_parts,
    checked_removal,
    checked_sign_up,
    checked_stage,
    checked_web_acl,
)
from .outputs import Outputs
from .parameters import Parameters
from .resources import Resources
from .sign_in import SignIn
from .tables import KEEP_DATA

DEFAULT_STAGE = "prod"
DEFAULT_LOG_DAYS = 90
_CLAIM = "HoldsSafelight"


class Safelight(Construct):
    """The whole backend. A stack holds one, and no resource has a name that another stage could want.

    docs/options.md says what each option does. An option of `cdk.json` has the same name here in snake case,
    but takes a CDK object in place of an ARN or an id: `alarm_topic`, `event_bus`, `kms_key`, `vpc` and
    `vpc_subnets`. Three take their pair of values as one: `Domain(name, certificate)`,
    `ExistingUserPool(pool, client_ids)` and `Throttle(rate, burst)`.

    - `cdn`: without it, the API answers `/media/` by redirect, and a path under `/api` or with a slash at its
      end invokes two functions. A domain's certificate is then in the stack's own region.
    - `cors_origins`: renditions and signed links can be read from any origin. For the studio, a presigned
      upload is also taken from your domain, or without one from any `*.cloudfront.net`.
    - `user_pool`: if no client is named, one is added to the pool.
    - `self_sign_up`: for the stack's own pool. `sign_in_redirects` is `http://localhost:3000/callback` by
      default. A user who was linked to a member before the pool was trusted stays that member.
    - `mail_from`: SES sends from this address. It needs the part `sales`.
    - `kms_key`: functions may use it only through the services that it encrypts for. A key that is made in
      your own app gets the statements of `key_policy.json` by itself. `kmsKeyArn` takes no alias.
    - `web_acl_arn`: a web ACL for CloudFront, so in us-east-1. Its rate rules can throttle each address,
      which `throttle` can't.
    - `throttle`: for each function, or without the CDN for each path.
    - `permissions_boundary`: it must allow all that `safelight.foundation.declaration` grants. `cdk.json`
      takes its name or its ARN.
    - `vpc`: the functions get one security group, which admits nothing, and reach AWS by a NAT gateway or by
      endpoints. The relay for large POSTs stays outside, and holds no permission.
    - `render_concurrency`: from 2 to 1,000. Each `render` function takes up to ten photos at once.
    - `parts`: a part that is off is also left out of `/docs`, `/openapi.json` and the pages.
    - `ingest_from`: each organisation's id, with its buckets or folders, as `s3://…` or as `s3.IBucket`s. The
      folder `2019` does not include `2019-private`. The list may have 1,500 bytes, or 1,400 with `video`. On
      the command line it is `--context ingestFrom=5183220417762901=s3://old-photos/2019`.
    - `video`: only the function `video` carries PyAV, which pip fetches at synthesis. If it is turned off, a
      clip that needs converting again waits until it is back on.

    The construct offers `url`, `dns_target`, `cdn.distribution`, `gateway.api`, `sign_in.pool`,
    `alarms.topic`, `functions`, and `resources.event_bus`, `.tables`, `.buckets` and `.queues`. The CDN is
    deployed after the functions and their buckets, so giving one of those the CDN's own `url` makes a cycle.
    """

    def __init__(
        self,
        scope: Construct,
        id: str,
        *,
        stage: str = DEFAULT_STAGE,
        domain: Domain | None = None,
        cors_origins: Sequence[str] = ("*",),
        user_pool: ExistingUserPool | None = None,
        alarm_topic: sns.ITopic | None = None,
        cdn: bool = True,
        render_concurrency: int = DEFAULT_RENDER_CONCURRENCY,
        throttle: Throttle | None = None,
        max_memory: int | None = None,
        kms_key: kms.IKey | None = None,
        web_acl_arn: str | None = None,
        permissions_boundary: iam.IManagedPolicy | None = None,
        log_retention_days: int = DEFAULT_LOG_DAYS,
        dashboard: bool = True,
        mail_from: str | None = None,
        parts: str | Sequence[str] | None = None,
        vpc: ec2.IVpc | None = None,
        vpc_subnets: ec2.SubnetSelection | None = None,
        event_bus: events.IEventBus | None = None,
        removal_policy: RemovalPolicy = KEEP_DATA,
        parameter_prefix: str | None = None,
        large_posts: bool = False,
        self_sign_up: bool = False,
        sign_in_redirects: Sequence[str] = (),
        ingest_from: ingest.IngestFrom | None = None,
        video: bool = False,
    ) -> None:
        _claim(Stack.of(scope), id)
        super().__init__(scope, id)
        sources = ingest.checked_sources(ingest_from or {}, video=video)
        extras = [name for name, is_on in (("ingest", sources), ("video", video)) if is_on]
        layout = checked_parts(parts, large_posts, extras=extras)
        removal = checked_removal(removal_policy)
        if large_posts:
            check_room_for_large_posts(cdn, max_memory)
        if mail_from and not layout.has("sales"):
            raise BadOption("mailFrom needs the part sales, as only that sends email")
        origins = checked_origins(cors_origins)
        web_acl = checked_web_acl(web_acl_arn, has_cdn=cdn) if web_acl_arn else None
        redirects = checked_sign_up(self_sign_up, sign_in_redirects, has_own_pool=user_pool is None)
        log_days = checked_log_days(log_retention_days)
        Tags.of(self).add("safelight:stage", checked_stage(stage))

        self.resources = Resources(
            self, "Resources", layout=layout, event_bus=event_bus, removal_policy=removal
        )
        self.sign_in = SignIn(self, "SignIn", existing=user_pool, removal_policy=removal, redirects=redirects)
        base_url = {BASE_URL_VARIABLE: f"https://{domain.name}"} if domain else {}
        self.functions = Functions(
            self,
            "Functions",
            stage=stage,
            resources=self.resources,
            http_environment=self.sign_in.environment | base_url,
            render_concurrency=checked_concurrency(render_concurrency),
            max_memory=checked_memory(max_memory),
            network=network_of(self, vpc, vpc_subnets),
        )
        self.gateway = Gateway(
            self,
            "Gateway",
            functions=self.functions,
            cors_origins=origins,
            throttle=throttle or Throttle(),
            domain=None if cdn else domain,
            has_cdn=cdn,
        )
        self.cdn = self._add_cdn(domain, web_acl) if cdn else None

        self.dns_target = (self.cdn or self.gateway).dns_target
        """What a custom domain's CNAME or alias record points to."""
        self.url = f"https://{domain.name if domain else self.dns_target}"
        # The studio uploads from our own origin. The bucket comes before the CDN, so can't know its name.
        own_origin = "https://*.cloudfront.net" if cdn and not domain else self.url
        self.resources.buckets.accept_uploads_from(origins if "*" in origins else [*origins, own_origin])
        self.parameters = Parameters(
            self,
            "Parameters",
            prefix=checked_parameter_prefix(parameter_prefix) if parameter_prefix else None,
            url=self.url,
            resources=self.resources,
            sign_in=self.sign_in,
        )

        if layout.has("sales"):
            selling.connect_to_stripe(self.functions, self.resources, kms_key)
        if mail_from:
            selling.send_mail(self.functions, checked_address(mail_from), self.parameters)

        watched = (self.gateway, self.functions, self.resources.queues)
        self.alarms = Alarms(self, "Alarms", *watched, topic=alarm_topic)
        if dashboard:
            Dashboard(self, "Dashboard", *watched, alarms=self.alarms)
        outputs = Outputs(self, "Outputs")
        self._describe(outputs, has_domain=domain is not None)
        if sources:
            ingest.open_sources(self.functions, sources, outputs)

        # These reach only what exists by now, so they stay last.
        if log_days != DEFAULT_LOG_DAYS:
            house_rules.keep_logs(self, log_days)
        if kms_key:
            # Lambda itself reads the relay's code, which is no secret. Neither has any use of the key.
            relay = self.cdn and self.cdn.relay
            house_rules.encrypt(self, kms_key, but_not=[relay.code, relay.role] if relay else [])
        if permissions_boundary:
            house_rules.bound(self, permissions_boundary)

    def _add_cdn(self, domain: Domain | None, web_acl: str | None) -> Cdn:
        layout, media = self.resources.layout, self.resources.buckets[Bucket.MEDIA]
        cdn = Cdn(self, "Cdn", api_host=self.gateway.host, media=media, domain=domain, layout=layout)
        cdn.wait_for(self.gateway.routes[-1])
        for api in layout.apis:
            cdn.introduce_to(self.functions[api])
        if web_acl:
            cdn.distribution.attach_web_acl_id(web_acl)
        return cdn

    def _describe(self, outputs: Outputs, has_domain: bool) -> None:
        outputs.add_variables({BASE_URL_VARIABLE: self.url, **self.resources.layout.environment})
        outputs.add_variables(self.resources.environment)
        outputs.add_variables(self.functions.worker_environment)
        outputs.add_variables(self.sign_in.environment)
        outputs.add("UserPoolId", self.sign_in.pool.user_pool_id, "Where app users are created")
        if page := self.sign_in.page:
            outputs.add("SignInUrl", page.url, "Cognito's page and token endpoint are under this address")
            outputs.add("SignInClientId", page.client_id, "The app's client id, and the issuer's audience")
        outputs.add("AlarmTopic", self.alarms.topic.topic_arn, "Subscribe to this to hear of alarms")
        for queue, dead_letters in self.resources.queues.dead_letters.items():
            outputs.add(f"DeadLetters{queue.title()}", dead_letters.queue_arn, "The source of a redrive")
        if has_domain:
            outputs.add("DnsTarget", self.dns_target, "Point the custom domain at this")


def _claim(stack: Stack, id: str) -> None:
    if stack.node.try_find_child(_CLAIM):
        raise BadOption(
            f"{id!r} would be a second Safelight in the stack {stack.node.id}. A stack holds one, as its "
            "outputs have fixed names. Give each a stack of its own"
        )
    Construct(stack, _CLAIM)
