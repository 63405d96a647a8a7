"""Cognito, for apps whose users sign in. The functions check its access tokens themselves."""

from collections.abc import Sequence
from typing import NamedTuple

from aws_cdk import Aws, Fn, RemovalPolicy
from aws_cdk import aws_cognito as cognito
from constructs import Construct

from safelight.usecases.accounts.cognito import CLIENTS_VARIABLE, ISSUER_VARIABLE

from .nag import acknowledge
from .options import ExistingUserPool
from .tables import KEEP_DATA


class Page(NamedTuple):
    """Cognito's own, for signing up and in."""

    url: str
    client_id: str


class SignIn(Construct):
    def __init__(
        self,
        scope: Construct,
        id: str,
        *,
        existing: ExistingUserPool | None,
        removal_policy: RemovalPolicy = KEEP_DATA,
        redirects: Sequence[str] = (),
    ) -> None:
        """With `redirects`, anyone may sign up, on a page that sends them back to one of those addresses."""
        super().__init__(scope, id)
        self.pool: cognito.IUserPool = (
            existing.pool if existing else self._create_pool(removal_policy, bool(redirects))
        )
        client_ids = existing.client_ids if existing and existing.client_ids else [self._create_client()]
        self.page = self._create_page(redirects) if redirects else None
        client_ids = [*client_ids, *([self.page.client_id] if self.page else [])]
        # A pool's id starts with its region, which for an existing pool need not be the stack's.
        region = Fn.select(0, Fn.split("_", self.pool.user_pool_id))
        issuer = f"https://cognito-idp.{region}.amazonaws.com/{self.pool.user_pool_id}"
        self.environment = {ISSUER_VARIABLE: issuer, CLIENTS_VARIABLE: ",".join(client_ids)}

    def _create_pool(self, removal_policy: RemovalPolicy, self_sign_up: bool) -> cognito.UserPool:
        pool = cognito.UserPool(
            self,
            "Pool",
            self_sign_up_enabled=self_sign_up,
            sign_in_aliases=cognito.SignInAliases(email=True),
            sign_in_case_sensitive=False,
            account_recovery=cognito.AccountRecovery.EMAIL_ONLY,
            password_policy=cognito.PasswordPolicy(
                min_length=12,
                require_lowercase=True,
                require_uppercase=True,
                require_digits=True,
                require_symbols=True,
            ),
            mfa=cognito.Mfa.OPTIONAL,
            mfa_second_factor=cognito.MfaSecondFactor(otp=True, sms=False),
            removal_policy=removal_policy,
        )
        acknowledge(pool, "COG2", "Users may enrol an authenticator. To require one, pass in your own pool.")
        acknowledge(
            pool, "COG8", "The Plus plan has no free tier. For its threat protection, pass in a pool."
        )
        return pool

    def _create_client(self) -> str:
        return cognito.UserPoolClient(
            self,
            "AppClient",
            user_pool=self.pool,
            auth_flows=cognito.AuthFlow(user_srp=True, user_password=True),
            disable_o_auth=True,
            prevent_user_existence_errors=True,
        ).user_pool_client_id

    def _create_page(self, redirects: Sequence[str]) -> Page:
        # A prefix is unique in its region, and so is the UUID that ends a stack's id.
        prefix = f"safelight-{Fn.select(2, Fn.split('/', Aws.STACK_ID))}"
        domain = cognito.UserPoolDomain(
            self,
            "Page",
            user_pool=self.pool,
            cognito_domain=cognito.CognitoDomainOptions(domain_prefix=prefix),
        )
        client = cognito.UserPoolClient(
            self,
            "PageClient",
            user_pool=self.pool,
            generate_secret=False,  # A phone can keep none, and proves itself by PKCE.
            auth_flows=cognito.AuthFlow(user_srp=True),
            o_auth=cognito.OAuthSettings(
                flows=cognito.OAuthFlows(authorization_code_grant=True),
                scopes=[cognito.OAuthScope.OPENID, cognito.OAuthScope.EMAIL, cognito.OAuthScope.PROFILE],
                callback_urls=list(redirects),
                logout_urls=list(redirects),
            ),
            supported_identity_providers=[cognito.UserPoolClientIdentityProvider.COGNITO],
            prevent_user_existence_errors=True,
        )
        return Page(domain.base_url(), client.user_pool_client_id)
