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

test("a new entry", () => {
  expect("one line").toMatchSnapshot();
});
