import { DEFAULT_MAX_SIZE, tooLong } from "../limits";
import type { Reader } from "../reader";
import type { Node } from "../tree";
import { MarkupChild, readMarkup } from "./markup";

interface Element {
  $$typeof?: unknown;
  type?: unknown;
  key?: unknown;
  props?: Record<string, unknown>;
  children?: unknown[] | null;
}

const ELEMENTS: readonly unknown[] = [Symbol.for("react.element"), Symbol.for("react.transitional.element")];
const TEST_RENDERER = Symbol.for("react.test.json");

/** Counts nested children. Each list is counted once and remembered, since one may repeat at every level. */
function countChildren(children: unknown, counted = new Map<unknown, number>()): number {
  if (!Array.isArray(children)) return 1;
  const count = counted.get(children) ?? children.reduce((sum, each) => sum + countChildren(each, counted), 0);
  counted.set(children, count);
  return count;
}

/** Wraps each child in a `MarkupChild`. Those that render nothing become undefined, which the plugin drops. */
function markChildren(children: unknown): unknown {
  if (Array.isArray(children)) return children.map(markChildren);
  return children === null || children === undefined || children === false || children === ""
    ? undefined
    : new MarkupChild(children);
}

/** Names React's own types, since the plugin knows only some: `react.strict_mode` becomes `React.StrictMode`. */
function reactTypeName(type: unknown): unknown {
  const mark = typeof type === "symbol" ? type : (type as Element | null | undefined)?.$$typeof;
  if (typeof mark !== "symbol" || (mark !== type && mark !== Symbol.for("react.lazy"))) return type;
  const name = (mark.description ?? "").replace(/^react\./, "");
  return `React.${name.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase())}`;
}

/** An element of React or Preact, a renderer of react-test-renderer, or what its `toJSON` gives. */
export function readReact(value: Element, reader: Reader): Node | undefined {
  // A test renderer is a plain object of functions, so its output shows only through `toJSON`.
  if ("_Scheduler" in value && "toJSON" in value && typeof value.toJSON === "function")
    return reader.read(value.toJSON());
  const { $$typeof, type, props } = value;
  if ($$typeof === TEST_RENDERER) {
    const children = value.children?.map((child) => new MarkupChild(child));
    return readMarkup("ReactTestComponent", { type, props, children }, value, reader);
  }
  const isPreact = $$typeof === undefined && "__v" in value && "__k" in value && Object.hasOwn(value, "constructor");
  if (!isPreact && !ELEMENTS.includes($$typeof)) return undefined;
  if (countChildren(props?.children) > Math.max(reader.maxSize, DEFAULT_MAX_SIZE) / 8)
    return tooLong(value, reader.maxSize);
  const shown = { ...props, key: value.key ?? undefined, children: markChildren(props?.children) };
  return readMarkup(
    "ReactElement",
    { $$typeof: $$typeof ?? ELEMENTS[0], type: reactTypeName(type), props: shown },
    value,
    reader,
  );
}
