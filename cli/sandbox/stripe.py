"""Stripe Checkout, played on loopback, so that paying by card can be tried. It takes any test key."""

import json
import secrets
import threading
from collections.abc import Mapping
from html import escape
from typing import Any
from urllib.parse import parse_qsl

from safelight.foundation import clock
from safelight.model.prices import as_decimal
from safelight.stores.stripe.checkout import from_stripe

from .serving import HttpRequest, HttpResponse, Server

Json = dict[str, Any]

_ITEM = "line_items[0][price_data]"
_SMALLEST_AMOUNT = 50
_IN_TENS = ("bhd", "jod", "kwd", "omr", "tnd")
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Checkout</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<main style="font: 1.1rem/1.5 system-ui; max-width: 26rem; margin: 15vh auto; padding: 1rem">
<h1>Checkout</h1><p>The sandbox stands in for Stripe here. No money moves.</p>
<p>{title}<br><strong>{amount}</strong></p>
<form method="post"><button style="font: inherit; padding: .5rem 2rem">Pay</button></form>
<p><a href="/back/{id}">Back</a></p></main>"""


class Refused(Exception):
    def __init__(self, status: int, message: str, code: str | None = None) -> None:
        self.status, self.fields = status, {"type": "invalid_request_error", "code": code, "message": message}


class PretendStripe:
    """It sends no webhooks: an order is paid when its buyer returns."""

    manages_payments = True
    """As a new account may, unless a request says not to."""

    def __init__(self) -> None:
        self.sessions: dict[str, Json] = {}
        self.intents: dict[str, Json] = {}
        self.charges: dict[str, Json] = {}
        """By their payment intents' ids."""
        self.asked: dict[str, dict[str, str]] = {}
        """The form that opened each session."""
        self._answered: dict[str, tuple[bytes, HttpResponse]] = {}
        self._lock = threading.RLock()
        self._server = Server("127.0.0.1", 0, self._respond)
        self.url = f"http://127.0.0.1:{self._server.port}"

    def stop(self) -> None:
        self._server.stop()

    def pay(self, session: Json, delayed: bool = False) -> None:
        intent: Json = {"id": new_id("pi"), "object": "payment_intent", "status": "processing"}
        intent["created"] = int(clock.now())
        self.intents[intent["id"]] = intent
        _close(session, "complete")["payment_intent"] = intent["id"]
        if not delayed:
            self.charge(session)
        self.tell("checkout.session.completed", session)

    def charge(self, session: Json) -> None:
        session["payment_status"] = "paid"
        self.intents[session["payment_intent"]]["status"] = "succeeded"
        self.charges[session["payment_intent"]] = {
            "id": new_id("ch"),
            "object": "charge",
            "payment_intent": session["payment_intent"],
            "amount": session["amount_total"],
            "amount_refunded": 0,
            "refunded": False,
            "disputed": False,
            "metadata": _under("payment_intent_data[metadata]", self.asked[session["id"]]),
        }

    def expire(self, session: Json) -> Json:
        self.tell("checkout.session.expired", _close(session, "expired"))
        return session

    def refund(self, intent_id: str, amount: int | None = None) -> Json:
        charge = self.charges.get(intent_id)
        if charge is None:
            raise Refused(400, "No such payment_intent", "resource_missing")
        if charge["disputed"]:
            raise Refused(400, "The charge has been charged back.", "charge_disputed")
        if charge["refunded"]:
            raise Refused(400, "The charge has already been refunded.", "charge_already_refunded")
        amount = amount or charge["amount"] - charge["amount_refunded"]
        charge["amount_refunded"] += amount
        charge["refunded"] = charge["amount_refunded"] == charge["amount"]
        self.tell("charge.refunded", charge)
        return {"id": new_id("re"), "object": "refund", "amount": amount, "status": "succeeded"}

    def tell(self, kind: str, subject: Json) -> None:
        """Is given each event that Stripe would send."""

    def takes(self, key: str) -> bool:
        return "_test_" in key

    def answer(self, request: HttpRequest) -> HttpResponse:
        """A call to the API. Under an idempotency key, it is carried out once."""
        key = request.headers.get("idempotency-key") or new_id("call")
        if key not in self._answered:
            try:
                status, answer = 200, self._carry_out(request)
            except Refused as refusal:
                status, answer = refusal.status, {"error": refusal.fields}
            self._answered[key] = request.body, HttpResponse(status, body=json.dumps(answer).encode())
        first_body, response = self._answered[key]
        misuse = HttpResponse(400, body=b'{"error": {"type": "idempotency_error"}}')
        return response if first_body == request.body else misuse

    def _respond(self, request: HttpRequest) -> HttpResponse:
        with self._lock:
            return self.answer(request) if request.target.startswith("/v1/") else self._hosted_page(request)

    def _hosted_page(self, request: HttpRequest) -> HttpResponse:
        _, place, session_id = f"{request.target}/".split("/")[:3]
        if (session := self.sessions.get(session_id)) is None:
            return HttpResponse(404)
        if request.method == "POST" and session["status"] == "open":
            self.pay(session)
        if place == "back" or session["status"] != "open":
            way = "success_url" if session["status"] == "complete" else "cancel_url"
            return HttpResponse(303, {"Location": session[way]})
        currency = session["currency"].upper()
        amount = f"{as_decimal(from_stripe(session['amount_total'], currency), currency)} {currency}"
        title = self.asked[session_id][f"{_ITEM}[product_data][name]"]
        page = _PAGE.format(id=session_id, title=escape(title), amount=escape(amount))
        return HttpResponse(200, {"Content-Type": "text/html"}, page.encode())

    def _carry_out(self, request: HttpRequest) -> Json:
        if not self.takes(request.headers.get("authorization", "").removeprefix("Bearer ")):
            raise Refused(401, "Invalid API Key provided: sk_****")
        path, _, query = request.target.partition("?")
        asked = dict(parse_qsl(request.body.decode() or query))
        if path == "/v1/refunds":
            return self.refund(asked["payment_intent"])
        if path == "/v1/checkout/sessions":
            return self._open(asked) if request.method == "POST" else {"object": "list", "data": []}
        session = self.sessions.get(path.removeprefix("/v1/checkout/sessions/").removesuffix("/expire"))
        if session is None:
            raise Refused(404, "No such checkout.session", "resource_missing")
        if path.endswith("/expire"):
            return self.expire(session)
        if "payment_intent" in asked.values():
            return session | {"payment_intent": self.intents.get(session["payment_intent"])}
        return session

    def _open(self, asked: dict[str, str]) -> Json:
        amount = int(asked[f"{_ITEM}[unit_amount]"]) * int(asked["line_items[0][quantity]"])
        if amount < _SMALLEST_AMOUNT:
            raise Refused(400, "The total amount due must add up to at least $0.50 usd", "amount_too_small")
        if asked[f"{_ITEM}[currency]"] in _IN_TENS and amount % 10:
            raise Refused(400, "The last digit of an amount in this currency must be 0", "invalid_amount")
        if self.manages_payments and asked.get("managed_payments[enabled]") != "false":
            raise Refused(400, "Invalid line_items[0]: the product tax code is missing")
        if not 30 * clock.MINUTE <= int(asked["expires_at"]) - clock.now() <= clock.DAY:
            raise Refused(400, "expires_at must be from 30 minutes to 24 hours ahead")
        session_id = new_id("cs_test")
        self.asked[session_id] = asked
        self.sessions[session_id] = {
            "id": session_id,
            "object": "checkout.session",
            "url": f"{self.url}/pay/{session_id}",
            "status": "open",
            "payment_status": "unpaid",
            "payment_intent": None,
            "amount_total": amount,
            **{name: asked[name] for name in ("success_url", "cancel_url", "customer_email")},
            "currency": asked[f"{_ITEM}[currency]"],
            "metadata": _under("metadata", asked),
        }
        return self.sessions[session_id]


def new_id(prefix: str) -> str:
    return f"{prefix}_{secrets.token_hex(12)}"


def _close(session: Json, status: str) -> Json:
    if session["status"] != "open":
        raise Refused(400, "The session is no longer open.")
    session.update(status=status, url=None)
    return session


def _under(name: str, form: Mapping[str, str]) -> dict[str, str]:
    return {key[len(name) + 1 : -1]: value for key, value in form.items() if key.startswith(f"{name}[")}
