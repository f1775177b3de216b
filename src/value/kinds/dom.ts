// jsdom and happy-dom store a node's state differently, so we read it only through the standard DOM properties.
import type { Reader } from "../reader";
import { className } from "../tags";
import { atom, list, type Node } from "../tree";
import { readItems, readMapEntries } from "./collections";
import { MarkupChild, printMarkupText, quoteLines, readMarkup } from "./markup";
import type { Fields } from "./properties";

interface DomNode {
  nodeType: number;
  nodeName: string;
  childNodes: Iterable<DomNode>;
  attributes?: Iterable<{ name: string; value: string }>;
  namespaceURI?: string | null;
  shadowRoot?: DomNode | null;
  content?: DomNode;
  [field: string]: unknown;
}

const [ELEMENT, ATTRIBUTE, TEXT, CDATA, INSTRUCTION, COMMENT, DOCUMENT, DOCTYPE] = [1, 2, 3, 4, 7, 8, 9, 10];

const COLLECTION = /^(NamedNodeMap|(Radio)?NodeList|HTML\w*Collection|DOMTokenList)$/;

/** The text of a node that cannot have children. */
function printLeaf(node: DomNode): string | undefined {
  const data = String(node.data);
  switch (node.nodeType) {
    case TEXT:
      return printMarkupText(data);
    case CDATA:
      return `<![CDATA[${printMarkupText(data)}]]>`;
    case INSTRUCTION:
      return `<?${node.target} ${printMarkupText(data)}?>`;
    case COMMENT:
      return `<!--${/^\{|\n|-->/.test(data) ? `{${quoteLines(data)}}` : data}-->`;
    case ATTRIBUTE:
      return `${node.name}=${quoteLines(String(node.value))}`;
    case DOCTYPE: {
      const ids = node.publicId ? ` PUBLIC "${node.publicId}"` : node.systemId ? " SYSTEM" : "";
      return `<!DOCTYPE ${node.name}${ids}${node.systemId ? ` "${node.systemId}"` : ""}>`;
    }
    default:
      return undefined;
  }
}

/** What was typed, ticked or chosen in a form control, which no attribute shows. */
function liveState(node: DomNode, name: string, attributes: Record<string, string>): Record<string, unknown> {
  if (name === "textarea") return node.value === node.textContent ? {} : { ".value": node.value };
  if (name === "option") {
    const select = (node.closest as (selector: string) => DomNode | null)("select");
    const isFirstChoice = !select?.multiple && (select?.options as unknown[] | undefined)?.[0] === node;
    const isMarked = "selected" in attributes;
    return node.selected === isMarked || (isFirstChoice && !isMarked) ? {} : { ".selected": node.selected };
  }
  if (name !== "input") return {};
  if (/^(checkbox|radio)$/.test(String(node.type))) {
    const checked = node.checked === "checked" in attributes ? {} : { ".checked": node.checked };
    return node.indeterminate ? { ...checked, ".indeterminate": true } : checked;
  }
  // Range and colour inputs have a default value even without a `value` attribute.
  const initial = attributes.value ?? { range: "50", color: "#000000" }[String(node.type)] ?? "";
  return node.value === initial || (node.value === "" && !("value" in attributes)) ? {} : { ".value": node.value };
}

export function readDomNode(value: object, reader: Reader): Node | undefined {
  const node = value as DomNode;
  const isNode = typeof node.nodeType === "number" && typeof node.nodeName === "string";
  if (!isNode || typeof node.cloneNode !== "function") return undefined;
  const leaf = printLeaf(node);
  if (leaf !== undefined) return atom("markup", leaf, node);
  let type = node.nodeType === DOCUMENT ? "Document" : "host" in node ? "ShadowRoot" : "DocumentFragment";
  let props = {};
  let children = [...node.childNodes];
  if (node.nodeType === ELEMENT) {
    const attributes = Object.fromEntries(Array.from(node.attributes ?? [], ({ name, value }) => [name, value]));
    const isHtml = node.namespaceURI === "http://www.w3.org/1999/xhtml";
    type = isHtml ? node.nodeName.toLowerCase() : node.nodeName;
    props = { ...attributes, ...(isHtml && liveState(node, type, attributes)) };
    if (isHtml && type === "template" && node.content) children = [...node.content.childNodes];
    if (node.shadowRoot) children.unshift(node.shadowRoot);
  }
  // pretty-format's DOM plugin has the same layout, but would lose the case of names and the state added above.
  const element = { type, props, children: children.map((child) => new MarkupChild(child)) };
  return readMarkup("ReactTestComponent", element, node, reader);
}

export function readStyle(value: Fields): Node | undefined {
  const isStyle = /^CSSStyle(Declaration|Properties)$/.test(className(value));
  return isStyle ? atom("CSSStyleDeclaration", String(value.cssText), value) : undefined;
}

export function readDomCollection(value: Fields, reader: Reader): Node | undefined {
  const name = className(value);
  if (!COLLECTION.test(name) || typeof value.item !== "function") return undefined;
  if (name === "NamedNodeMap") {
    const attributes = Array.from(
      value as NonNullable<DomNode["attributes"]>,
      (each) => [each.name, each.value] as const,
    );
    return readMapEntries(name, attributes, value, reader);
  }
  return list(name, readItems(value as Iterable<unknown>, reader), value);
}
