// The page of `tb review --web` and of `tb report`. The build bundles it with Preact into dist/page.js.

import { render } from "preact";
import { App } from "./app";
import { Controls } from "./controls";
import { onKey } from "./keys";
import base from "./styles/base.css";
import change from "./styles/change.css";
import layout from "./styles/layout.css";
import pictures from "./styles/pictures.css";

// The page's policy forbids style elements, and allows a sheet that the script builds.
const sheet = new CSSStyleSheet();
sheet.replaceSync([base, layout, change, pictures].join("\n"));
document.adoptedStyleSheets = [sheet];

const root = document.getElementById("page") as HTMLElement;
root.replaceChildren();

// A component's effect can change the state, so drawing waits until the running code has returned.
const controls: Controls = new Controls(() => queueMicrotask(() => render(<App controls={controls} />, root)));
addEventListener("keydown", (event) => onKey(controls, event));
controls.review.start();
