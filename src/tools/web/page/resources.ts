// Where the page's data comes from: the server that sent the page, or the report's own file.

import type { Action, Answer, ResourcePath } from "../protocol";

export const isReport = document.documentElement.dataset.page === "report";

/** The server is gone, or another one has taken its port. */
export class Stopped extends Error {}

/** The resource belonged to a change that has been decided or replaced since. */
export class Outdated extends Error {}

async function request(path: string, init?: RequestInit): Promise<unknown> {
  const response = await fetch(path, init).catch(() => undefined);
  if (response === undefined || response.status === 403) throw new Stopped();
  if (response.status === 404) throw new Outdated();
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** A large report shows its first screen while the browser is still reading the rest of the file. */
async function embedded(path: ResourcePath): Promise<string> {
  for (;;) {
    const element = document.getElementById(path);
    if (element?.nextSibling) return element.textContent ?? "";
    if (document.readyState !== "loading") throw new Error("The report is cut off. Write or download it again.");
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
}

export async function load<T>(path: ResourcePath): Promise<T> {
  return (isReport ? JSON.parse(await embedded(path)) : await request(path)) as T;
}

/** An address for an `img`, in which an SVG file runs no script and loads nothing. */
export async function pictureAddress({ path, type }: { path: ResourcePath; type: string }): Promise<string> {
  return isReport ? `data:image/${type};base64,${await embedded(path)}` : path;
}

export async function send(action: Action): Promise<Answer> {
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(action) };
  return (await request("action", init)) as Answer;
}
