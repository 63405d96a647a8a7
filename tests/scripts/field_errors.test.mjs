import assert from "node:assert/strict";
import { test } from "node:test";
import { explain } from "../../functions/delivery/static/studio/kit/field_errors.js";

const FIELDS = [
  { name: "PhotoCents", label: "One photo (USD)" },
  { name: "addresses", label: "Redirect addresses" },
  { name: "contact", label: "Contact link" },
  { name: "opacity", label: "Strength" },
  { name: "first_name", label: "First name" },
];

test("a field is found by its name or its label, however the API spells it", () => {
  const paths = ["Prices.PhotoCents", "redirect_uris", "ContactUrl", "Watermark.Opacity", "FirstName"];
  const found = paths.map((path) => explain(`${path}: no`, FIELDS));
  assert.deepEqual(
    found,
    FIELDS.map((field) => ({ text: `${field.label}: no`, blamed: [field] })),
  );
});

test("entries of a list are counted from one, and each fault is told", () => {
  const { text } = explain("redirect_uris.0: it is bad; very bad; first_name: Field required", FIELDS);
  assert.equal(text, "Redirect addresses, no. 1: it is bad; very bad; First name: this is needed");
});

test("a field that the form lacks is spelled in words, and no other is blamed", () => {
  assert.deepEqual(explain("CheckoutUrl: String should have at most 9 characters", FIELDS), {
    text: "Checkout address: this should have at most 9 characters",
    blamed: [],
  });
  assert.equal(explain("PhotoIds.2: not found").text, "Photo, no. 3: not found");
});

test("a limit in cents is not passed off as one in dollars", () => {
  const { text } = explain("PhotoCents: Input should be less than 1000", FIELDS);
  assert.equal(text, "One photo (USD): this should be less than 1000 of the currency’s smallest unit");
});

test("a sentence that names no field stays as it is", () => {
  for (const said of ["Group not found", "This needs a credential: send one", "https://example.com is down"])
    assert.deepEqual(explain(said, FIELDS), { text: said, blamed: [] });
});
