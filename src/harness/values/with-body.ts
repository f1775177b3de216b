import { Refusal, reasonOf, unlessRefused } from "../../base/refusal";
import { Buffer } from "../../host/builtins";
import { type Field, previewArgument, readOptions } from "../../value/arguments";
import { NOTE } from "../../value/notes";
import { DeclarationSite } from "../place";
import { bodyContent, OVERHEAD } from "./body-content";
import { codingsOf, decompressed } from "./content-encoding";
import { roomFor } from "./memory";

/** A Response, Request, Blob or File of any implementation. */
type HasBody = { clone(): unknown; readonly bodyUsed: boolean } | { readonly size: number; readonly type: string };

// biome-ignore lint/suspicious/noExplicitAny: the type of a body is the user's to give, as that of response.json() is.
type WithBody<Body = any> = { body: Body; [field: string]: any };

interface BodyOptions {
  /** Decompresses the body according to Content-Encoding, if it is still compressed. */
  decompress?: boolean;
}

const OPTIONS: Record<keyof BodyOptions, Field> = {
  decompress: [(value) => typeof value === "boolean", "true or false"],
};

const STILL_COMPRESSED = "its body is compressed. `withBody(…, { decompress: true })` shows its content";

/** jsdom's Blob has no `arrayBuffer`, so it needs a FileReader. */
declare const FileReader: new () => {
  result: ArrayBuffer;
  error: unknown;
  onloadend(): void;
  readAsArrayBuffer(blob: Blob): void;
};

function blobBytes(blob: Blob): Promise<ArrayBuffer> {
  if (typeof blob.arrayBuffer === "function") return blob.arrayBuffer();
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onloadend = () => (reader.error ? reject(reader.error) : resolve(reader.result));
    reader.readAsArrayBuffer(blob);
  });
}

/** An instance of a class of that name, which a snapshot shows as its tag. */
function tagged(name: string, fields: object, note?: string): WithBody {
  const instance = Object.assign(new (Object.defineProperty(class {}, "name", { value: name }))(), fields);
  return Object.defineProperty(instance, NOTE, { value: note }) as WithBody;
}

async function readBlob(blob: Blob & { name?: unknown }): Promise<WithBody> {
  const { name, type } = blob;
  const fields = { type, ...bodyContent(Buffer.from(await blobBytes(blob)), type) };
  return typeof name === "string" ? tagged("File", { name, ...fields }) : tagged("Blob", fields);
}

async function readMessage(message: Response | Request, { decompress }: BodyOptions): Promise<WithBody> {
  if (message.bodyUsed || message.body?.locked) {
    throw new Refusal("it was already read. Call withBody first, which leaves it readable");
  }
  let bytes: Buffer = Buffer.from(await message.clone().arrayBuffer());
  const headers = new (message.headers.constructor as typeof Headers)(message.headers);
  // A correct Content-Length adds no information, and would vary with the values that rules hide in the body.
  if (bytes.length > 0 && headers.get("content-length") === String(bytes.length)) {
    headers.set("content-length", "[length of body]");
  }
  const wasFetched = "type" in message && /^(basic|cors)$/.test(message.type);
  const codings = wasFetched ? [] : codingsOf(headers.get("content-encoding"));
  const inflate = (): Buffer | undefined => decompressed(bytes, codings, roomFor(OVERHEAD.text));
  if (decompress && codings.length > 0) bytes = inflate() ?? bytes;
  const note = !decompress && codings.length > 0 && unlessRefused(inflate) ? STILL_COMPRESSED : undefined;
  const type = headers.get("content-type") ?? "";
  // The boundary between the parts of a form is random.
  const [parameter, boundary] = /(?<=^multipart\/.*)boundary="?([^";]+)"?/i.exec(type) ?? [];
  if (parameter !== undefined) {
    headers.set("content-type", type.replace(parameter, "boundary=[boundary]"));
    bytes = Buffer.from(bytes.toString("latin1").replaceAll(`--${boundary}`, "--[boundary]"), "latin1");
  }
  const content = bytes.length === 0 && !message.body ? {} : bodyContent(bytes, type);
  const common = { url: message.url, headers, ...content };
  if ("method" in message) {
    const { method, redirect = "follow" } = message;
    return tagged("Request", { method, ...(redirect !== "follow" && { redirect }), ...common }, note);
  }
  const { status, statusText, redirected } = message;
  return tagged("Response", { status, statusText, ...(redirected && { redirected }), ...common }, note);
}

/**
 * A Response, Request or Blob as a value that shows its body too: JSON as data, text as text, and else bytes. The
 * original stays readable.
 *
 * @example
 * const response = await fetch(`${server.url}/users/1`);
 * assertSnapshot(await withBody(response), "user", { scrub: ["http"] });
 */
export async function withBody<Body = WithBody["body"]>(
  source: HasBody | PromiseLike<HasBody>,
  options?: BodyOptions | number,
): Promise<WithBody<Body>> {
  const place = new DeclarationSite(withBody);
  // `responses.map(withBody)` passes an index here.
  const checked = typeof options === "number" ? {} : place.guard(() => readOptions(options, OPTIONS));
  // Awaits only a promise, so that a plain source is cloned synchronously, before the caller can read the original.
  const given = "then" in Object(source) ? await source : source;
  const { clone, headers, slice, size } = Object(given) as Partial<Response & Blob>;
  const isMessage = typeof clone === "function" && typeof headers?.get === "function";
  if (!isMessage && !(typeof slice === "function" && typeof size === "number")) {
    throw place.usage(`withBody takes a Response or Request of fetch, or a Blob, not ${previewArgument(given)}`);
  }
  try {
    return await (isMessage ? readMessage(given as Response, checked) : readBlob(given as Blob));
  } catch (cause) {
    throw place.usage(`withBody cannot read the body: ${reasonOf(cause)}`);
  }
}
