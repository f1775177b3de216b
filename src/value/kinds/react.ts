import type { Reader } from "../reader";
import type { Node } from "../tree";
import { Child, readMarkup } from "./markup";

interface Element {
  $$typeof?: unknown;
  type?: unknown;
  key?: unknown;
  props?: Record<string, unknown>;
  children?: unknown[] | null;
}

const ELEMENTS: readonly unknown[] = [Symbol.for("react.element"), Symbol.for("react.transitional.element")];
const TEST_RENDERER = Symbol.for("react.test.json");

/** What renders as nothing is left for the plugin to drop. */
function markChildren(children: unknown): unknown {
  if (Array.isArray(children)) return children.map(markChildren);
  return children === null || children === undefined || children === false || children === ""
    ? undefined
    : new Child(children);
}

/** The plugin names only some of React's own types: `react.strict_mode` is `React.StrictMode`. */
function nameOf(type: unknown): unknown {
  const mark = typeof type === "symbol" ? type : (type as Element | null | undefined)?.$$typeof;
  if (typeof mark !== "symbol" || (mark !== type && mark !== Symbol.for("react.lazy"))) return type;
  const name = (mark.description ?? "").replace(/^react\./, "");
  return `React.${name.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase())}`;
}

/** A React element, a renderer of react-test-renderer, or what its `toJSON` gives. */
export function readReact(value: Element, reader: Reader): Node | undefined {
  // A renderer is a plain object of functions, in which nothing that it rendered would show.
  if ("_Scheduler" in value && "toJSON" in value && typeof value.toJSON === "function")
    return reader.read(value.toJSON());
  const { $$typeof, type, props } = value;
  if ($$typeof === TEST_RENDERER) {
    const children = value.children?.map((child) => new Child(child));
    return readMarkup("ReactTestComponent", { type, props, children }, value, reader);
  }
  if (!ELEMENTS.includes($$typeof)) return undefined;
  const shown = { ...props, key: value.key ?? undefined, children: markChildren(props?.children) };
  return readMarkup("ReactElement", { $$typeof, type: nameOf(type), props: shown }, value, reader);
}
