from safelight.web import Api, routers_of

from .dialect import SALES

_ROUTERS = routers_of(
    __package__,
    purchases=["/v1/Purchase", "/v1/Purchase/*", "/v1/Purchase/Return/**"],
    pending=["/v1/Purchase/Pending/**"],
    takings=["/v1/Order/Takings"],
    orders=["/v1/Order/**"],
    codes=["/v1/Token/**"],
    payments=["/v1/Payments/**"],
    emails=["/v1/Email", "/v1/Purchase/Resend"],
)

handler = Api("sales", SALES, *_ROUTERS)
