// A small React project with a suite that is written as users of Jest and Vitest write theirs.

export const shop = `import { useState } from "react";

export function Counter({ label }) {
  const [count, setCount] = useState(0);
  return <button type="button" onClick={() => setCount(count + 1)}>{label}: {count}</button>;
}
export const Badge = ({ tone }) => <span className={"badge-" + tone}>new</span>;
export const price = (cents, currency) => ({ currency, text: (cents / 100).toFixed(2) });
export const signUp = (name) => ({ id: Math.random(), name, at: new Date(), token: "t" + Math.random(), roles: ["user"], meta: { n: Math.random() } });
export const count = () => 1;
export const page = () => "<h1>Shop</h1>\\n";
export function parse(text) {
  throw new SyntaxError("cannot read " + text);
}
export const load = async (id) => ({ id, stock: 3 });
export const remove = async (id) => {
  throw new Error("no item " + id);
};
export const notify = (listener) => listener("sold", 1);
export const baskets = [{ items: [100] }, { items: [100, 250] }];
`;

export const suite = (mock: "jest" | "vi") => `import { act, fireEvent, render, screen } from "@testing-library/react";
import { create } from "react-test-renderer";
import { Badge, baskets, Counter, count, load, notify, page, parse, price, remove, signUp } from "./shop";

describe("Counter", () => {
  it("counts clicks", () => {
    const { asFragment, container } = render(<Counter label="Clicks" />);
    expect(asFragment()).toMatchSnapshot();
    fireEvent.click(screen.getByRole("button"));
    expect(container).toMatchSnapshot();
    expect(container.firstChild).toMatchSnapshot("button");
  });
});

describe.each(["info", "warning"])("%s badge", (tone) => {
  it("renders", () => {
    expect(render(<Badge tone={tone} />).container.firstChild).toMatchSnapshot();
  });
  it("is an element", () => {
    expect(Badge({ tone })).toMatchSnapshot();
  });
});

test.each([
  [100, "EUR"],
  [250, "EUR"],
])("prices %i in %s", (cents, currency) => {
  expect(price(cents, currency)).toMatchSnapshot();
});

test.each\`
  cents | currency
  \${1}  | \${"USD"}
  \${2}  | \${"USD"}
\`("prices $cents", ({ cents, currency }) => {
  expect(price(cents, currency)).toMatchSnapshot();
});

test.each(baskets)("prices basket %#", ({ items }) => {
  expect(items.map((cents) => price(cents))).toMatchSnapshot();
});

test.concurrent.${mock === "vi" ? "for" : "each"}([30, 10])("prices %i concurrently", async (cents${mock === "vi" ? ", { expect }" : ""}) => {
  await new Promise((resolve) => setTimeout(resolve, cents));
  expect(price(cents)).toMatchSnapshot();
});

test("prices in a loop", () => {
  for (const currency of ["EUR", "CHF"]) expect(price(5, currency)).toMatchSnapshot();
});

test("signs up", () => {
  expect(signUp("Ada")).toMatchSnapshot({
    id: expect.any(Number),
    at: expect.any(Date),
    token: expect.stringMatching(/^t/),
    roles: expect.arrayContaining(["user"]),
    meta: expect.any(Object),
  });
});

test("counts", () => {
  expect(count()).toMatchInlineSnapshot();
});

test("throws", () => {
  expect(() => parse("{")).toThrowErrorMatchingSnapshot();
  expect(() => parse("[")).toThrowErrorMatchingInlineSnapshot();
});

test("resolves", async () => {
  await expect(load(1)).resolves.toMatchSnapshot();
});

test("rejects", async () => {
  await expect(remove(1)).rejects.toThrowErrorMatchingSnapshot();
});

test("rejects, returned", () => expect(remove(2)).rejects.toMatchSnapshot());

test("has a test renderer", () => {
  let renderer;
  act(() => {
    renderer = create(<Badge tone="info" />);
  });
  expect(renderer).toMatchSnapshot();
});

test("notifies", () => {
  const listener = ${mock}.fn();
  notify(listener);
  expect(listener).toMatchSnapshot();
});

test("has a page", async () => {
  ${mock === "vi" ? 'await expect(page()).toMatchFileSnapshot("./page.html");' : "expect(page()).toMatchSnapshot();"}
});

test("prices, and stays", () => {
  expect.assertions(2);
  expect(price(7)).toMatchInlineSnapshot();
  expect(price(8)).toMatchSnapshot();
});
`;

/** Changes to the code under test, each with the tests that must notice it. */
export const changes: Array<[edits: Array<[string, string]>, failing: RegExp]> = [
  [
    [
      ["count + 1", "count + 2"],
      ["badge-", "label-"],
      ["toFixed(2)", "toFixed(3)"],
      ["name, at", "name: name + 1, at"],
      ["() => 1", "() => 2"],
      ["Shop", "Store"],
      ["cannot read", "cannot parse"],
      ["stock: 3", "stock: 4"],
      ["no item", "no such item"],
      ["sold", "gone"],
    ],
    /./,
  ],
  // The same text, but no longer thrown, rejected, awaited, or of the kind that a property matcher demands.
  [
    [
      ["throw new SyntaxError", "return new SyntaxError"],
      ["throw new Error", "return new Error"],
      ["load = async", "load ="],
      ["id: Math.random()", 'id: "1"'],
      ["() => 1", '() => "1"'],
    ],
    /^(throws|rejects|resolves|signs up|counts$)/,
  ],
  [[['["user"]', '["guest"]']], /^signs up/],
];
