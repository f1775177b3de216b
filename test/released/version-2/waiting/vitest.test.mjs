import { expect, test } from "vitest";

test("an entry", () => {
  expect({ plan: "pro" }).toMatchSnapshot();
});

test("a literal", () => {
  expect({ plan: "pro" }).toMatchInlineSnapshot(`
    {
      "plan": "free",
    }
  `);
});

test("a file", async () => {
  await expect("<p>pro</p>").toMatchFileSnapshot("page.html");
});

test("a new entry", () => {
  expect("one line").toMatchSnapshot();
});
