// Projects with patches of every kind. Their pictures are Chromium's screenshots of a small shop.
import type { Browser } from "playwright-core";
import { tempProject } from "../../test/project/temp-project";
import { record, script } from "../../test/tools/review/recorded";

export const MARKUP = `</span></script><script>window.ran = 1</script><img src=x onerror="window.ran = 1"> &amp; '`;

const TEXTS = script(
  "const next = process.env.NEXT;",
  "const account = (name, seats = 3) => ({ name, active: true, plan: next ? (process.env[name] ?? 'pro') : 'free', seats });",
  'for (const name of ["ada", "bo", "cy"]) assertSnapshot(account(name), name);',
  'assertSnapshot(account("di", next ? 40 : 3), "di", { description: "A team account", redact: { ".nme": "x" } });',
  'assertInlineSnapshot(next ? "Total: 12 €" : "Sum: 12 €", `Sum: 12 €`);',
  'assertSnapshot(Array.from({ length: 60 }, (_, n) => `row ${n}${next && n === 40 ? " is late" : ""}`).join("\\n"), "rows");',
  `const markup = ${JSON.stringify(MARKUP)};`,
  'if (next) assertSnapshot(markup + "\\n\\x1b[2J\\u202e " + "long ".repeat(70), markup, { description: markup });',
  'if (next) for (const n of [1, 2]) try { assertSnapshot(n, "clash"); } catch {}',
);

/** Eight patches: three equal ones, a one-off, a literal, a long text, markup and a conflict. */
export async function textProject() {
  const project = await tempProject({ "a.js": TEXTS });
  await record(project);
  await project.tb("accept");
  await record(project, { NEXT: "1" });
  return project;
}

function shopPage({ title = "Home", items = 3, logo = "#d9480f", price = 12, indent = 0 }) {
  const item = (
    n: number,
  ) => `<div style="height:150px;padding:20px;margin:20px 0;border-radius:8px;background:#f1f3f5">
    <h3>Article ${n + 1}</h3>A sturdy thing for every day.<p><b>${n === items - 1 ? price : 9} €</b></div>`;
  return `<body style="margin:0;font:16px sans-serif;background:#fff">
    <div style="padding:16px 16px 16px ${24 + indent}px;background:#212529"><div style="width:90px;height:30px;background:${logo}"></div></div>
    <div style="padding:0 24px"><h1>${title}</h1>${Array.from({ length: items }, (_, n) => item(n)).join("")}</div>`;
}

const icon = (radius: number) => `<svg xmlns="http://www.w3.org/2000/svg" width="80" height="40">
<script>top.ran = 1</script>
<circle cx="20" cy="20" r="${radius}" fill="teal"/>
</svg>
`;

/** The old and the new bytes of each picture. */
export async function shopPictures(browser: Browser): Promise<Record<string, Array<Buffer | string>>> {
  const page = await browser.newPage({ viewport: { width: 900, height: 500 } });
  async function shot(options: Parameters<typeof shopPage>[0], type: "png" | "jpeg" = "png") {
    await page.setContent(shopPage(options));
    return page.screenshot({ fullPage: true, type });
  }
  const newLogo = async (options, further = {}) => [
    await shot(options),
    await shot({ ...options, logo: "#15aabf", ...further }),
  ];
  const webp = async (colour: string) => {
    const draw = `const canvas = document.createElement("canvas"), pen = canvas.getContext("2d");
      pen.fillStyle = "${colour}"; pen.fillRect(20, 20, 100, 60); canvas.toDataURL("image/webp").split(",")[1]`;
    return Buffer.from(await page.evaluate<string>(`{ ${draw} }`), "base64");
  };
  const home = await newLogo({});
  const pictures = {
    "home.png": home,
    "shop.png": await newLogo({ title: "Shop", items: 6 }),
    "about.png": await newLogo({ title: "About", items: 1, indent: 300 }),
    "cart.png": await newLogo({ title: "Cart", items: 9 }, { price: 21 }),
    "longer.png": [await shot({ items: 2 }), await shot({ items: 3 })],
    "photo.jpg": [await shot({ items: 1 }, "jpeg"), await shot({ items: 1, price: 99 }, "jpeg")],
    "chart.webp": [await webp("tomato"), await webp("steelblue")],
    "icon.svg": [icon(9), icon(18)],
    "cut.png": [home[0], home[1].subarray(0, home[1].length >> 1)],
    "huge.svg": [icon(9), icon(9).replace('"80" height="40"', '"90000" height="90000"')],
    "heavy.png": [home[0], Buffer.concat([home[1], Buffer.alloc(31_000_000)])],
  };
  await page.close();
  return pictures;
}

export async function pictureProject(pictures: Record<string, Array<Buffer | string>>) {
  const calls = Object.keys(pictures).map(
    (name) => `assertFileSnapshot(read("new/${name}"${name.endsWith(".svg") ? ', "utf8"' : ""}), "${name}");`,
  );
  const project = await tempProject({ "a.js": script('const read = require("fs").readFileSync;', ...calls) });
  for (const [name, [before, after]] of Object.entries(pictures))
    project.write({ [name]: before, [`new/${name}`]: after });
  await record(project);
  return project;
}
