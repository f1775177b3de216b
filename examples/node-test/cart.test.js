import { test } from "node:test";
import { assertInlineSnapshot, assertSnapshot } from "test-better";
import { checkout, parseOrder, receipt } from "./cart.js";

test("reads an order", () => {
  assertInlineSnapshot(parseOrder("2 coffee, croissant"), `
    - count: 2
      item: coffee
    - count: 1
      item: croissant
  `);
});

test("prints a receipt", () => {
  assertInlineSnapshot(receipt(checkout("2 coffee, croissant, juice")), `
    2 x coffee        7.00
    1 x croissant     2.80
    1 x juice         4.20
    ----------------------
    total            14.00
  `);
});

test("checks out", () => {
  // The id and the time differ in every run, so the snapshot holds placeholders.
  assertSnapshot(checkout("2 coffee, juice"), "order", { redact: { ".id": "[id]", ".placedAt": "[time]" } });
});
