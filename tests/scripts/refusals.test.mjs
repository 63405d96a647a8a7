import assert from "node:assert/strict";
import { test } from "node:test";
import { isUnanswered, quoteWithUsableCodes } from "../../functions/delivery/static/customer/refusals.js";

test("an order is kept unless the server itself has refused it", () => {
  const kept = [
    { status: 0, mayPass: true },
    { status: 403, cameFromGateway: true, answer: "Sign in to the Wi-Fi" },
    { status: 409, answer: { Reason: "still_running" } },
    { status: 503, mayPass: true, answer: { Error: "Storage did not answer" } },
  ];
  for (const error of kept) assert.equal(isUnanswered(error, "code"), true);
  assert.equal(isUnanswered({ status: 400, answer: { Reason: "wrong_total" } }, "code"), false);
  assert.equal(isUnanswered({ status: 429, mayPass: false, answer: { Error: "Too many" } }, "counter"), false);
});

test("a card order that Stripe could not take does not bar the other ways to pay", () => {
  assert.equal(isUnanswered({ status: 503, mayPass: true, answer: { Error: "Stripe is down" } }, "card"), false);
  assert.equal(isUnanswered({ status: 0, mayPass: true }, "card"), true);
});

test("a quote leaves out each refused code, with its reason", async () => {
  const reasons = { A: "code_used", C: "code_needless" };
  const { answer, unused } = await quoteWithUsableCodes(["A", "B", "C"], async (codes) => {
    const Token = codes.find((code) => reasons[code]);
    if (Token) throw { status: 400, answer: { Token, Reason: reasons[Token] } };
    return codes;
  });
  assert.deepEqual([answer, Object.fromEntries(unused)], [["B"], reasons]);
});

test("a refusal that no code of ours explains ends the asking", async () => {
  for (const answer of [{ Reason: "all_owned" }, { Reason: "code_used", Token: "Z" }]) {
    const { failure } = await quoteWithUsableCodes(["A"], () => Promise.reject({ status: 409, answer }));
    assert.equal(failure.answer, answer);
  }
});
