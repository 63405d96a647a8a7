import assert from "node:assert/strict";
import { test } from "node:test";
import { readAmount, writeAmount } from "../../functions/delivery/static/studio/sales/amounts.js";

const USD = { Currency: "USD", Decimals: 2 };
const EUR = { Currency: "EUR", Decimals: 2 };
const JPY = { Currency: "JPY", Decimals: 0 };
const KWD = { Currency: "KWD", Decimals: 3 };

function reads(unit, amounts) {
  for (const [typed, cents] of Object.entries(amounts)) assert.deepEqual(readAmount(typed, unit), { cents }, typed);
}

function refuses(unit, cause, ...texts) {
  for (const typed of texts) assert.match(readAmount(typed, unit).problem ?? "accepted", cause, typed);
}

test("a point or a comma marks decimals", () => {
  reads(USD, { 12: 1200, "12.50": 1250, "12,50": 1250, "12,5": 1250, ".5": 50, 0.07: 7, 19.99: 1999, " ": null });
});

test("thousands are read wherever they can be nothing else", () => {
  reads(EUR, { "1.250,00": 125000, "1,250.00": 125000, "1 250": 125000, "1\u202f250,5": 125050, "1’250.50": 125050 });
  reads(EUR, { "1,250,000": 125000000, "1.250.000": 125000000, "1,25,000": 12500000 });
});

test("what may be thousands or decimals is refused, with both ways to write it", () => {
  refuses(USD, /its point may mark thousands or decimals. Write 12505 or 12.50$/, "12.505", "$12.505");
  refuses(USD, /its comma may mark thousands or decimals. Write 1250 or 1.25$/, "1,250");
  refuses(KWD, /its comma may mark thousands or decimals. Write 1250 or 1.250$/, "1,250");
});

test("a currency with no decimals has only thousands", () => {
  reads(JPY, { 500: 500, "1,250": 1250, "1.250": 1250, "￥１，２５０": 1250 });
  refuses(JPY, /too many decimals: JPY has none/, "12.5", "12,50", "0.500", "1,250.00");
});

test("a currency with three decimals takes all three", () => {
  reads(KWD, { "1.250": 1250, "0,250": 250, "1,25": 1250, "1 250": 1250000, "1,250.500": 1250500, 12: 12000 });
  reads(KWD, { "1.250,500": 1250500, "1,250,000": 1250000000 });
});

test("nothing is rounded", () => {
  refuses(USD, /too many decimals: USD has 2/, "0.505", "1250.505", "12.5055", "1,250.505", "1 250,505");
  refuses(KWD, /too many decimals: KWD has 3/, "1.2505");
  refuses(USD, /too large/, "9".repeat(17));
});

test("only the currency's own sign is taken", () => {
  reads(EUR, { "€ 7,50": 750, "7,50€": 750, "7 eur": 700 });
  reads({ Currency: "CAD", Decimals: 2 }, { $5: 500, CA$5: 500 });
  refuses(USD, /but the price is in USD/, "€12", "50¢", "12 EUR", "5k");
});

test("what is no number is refused", () => {
  refuses(USD, /is not a price/, "five", "-5", "1e3", "12²", "12 50", "1,2,3", "1.250.00", "1,25.00", "5..0", "$", ".");
  refuses(USD, /more than nothing/, "0", "0,00");
});

test("what a field shows is read back as the same amount", () => {
  for (const unit of [JPY, USD, KWD, { Currency: "CLF", Decimals: 4 }])
    for (const cents of [1, 29, 1250, 12505, 1250000, 10 ** 12 - 1])
      reads(unit, { [writeAmount(cents, unit.Decimals)]: cents });
});
