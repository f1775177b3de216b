// The README and docs/: their examples run, their links lead somewhere, and they cover what the package offers.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { transformSync } from "esbuild";
import { format } from "prettier";
import { COMMANDS } from "../../src/cli/commands";
import { repository, tempProject } from "../project/temp-project";

const docs = readdirSync(join(repository, "docs")).flatMap((file) => (file.endsWith(".md") ? `docs/${file}` : []));
const read = (page: string) => readFileSync(join(repository, page), "utf8");
const pages = ["README.md", ...docs].map((page) => ({ page, text: read(page) }));

/** A block marked `js fragment` or `ts fragment` is not a whole file. guide.test.ts runs the guide's blocks. */
const examples = pages.flatMap(({ page, text }) =>
  [...text.matchAll(/^```([jt]s)\n(.*?)^```$/gms)].map(({ 1: language, 2: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    return { place: `${page}:${line}`, folder: `${basename(page, ".md")}-${line}`, language, code };
  }),
);

test("each example is a test file that passes, with its literals up to date", { concurrency: 2 }, async (t) => {
  assert.ok(examples.length > 10);
  await using project = await tempProject();
  project.link("fast-check", "jsdom", "react", "react-dom");
  const runs = examples.map(({ place, folder, language, code }) =>
    t.test(place, async () => {
      const file = `${folder}/example.test.mjs`;
      const source = language === "js" ? code : transformSync(code, { loader: "ts", target: "node20" }).code;
      project.write({ [file]: source, [`${folder}/package.json`]: "{}" });
      const { code: status, output } = await project.node(file, { UPDATE_SNAPSHOTS: "1" });
      assert.equal(status, 0, output);
      assert.ok(!project.exists(`${folder}/.pending`), output);
    }),
  );
  await Promise.all(runs);
});

test("the TypeScript examples compile under strict", async () => {
  const typed = examples.filter(({ language }) => language === "ts");
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "esnext", types: ["node"] };
  await using project = await tempProject({
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, skipLibCheck: true } }),
    ...Object.fromEntries(typed.map(({ folder, code }) => [`${folder}.mts`, code])),
  });
  project.link("fast-check", "@types/node");
  const { code, output } = await project.run(process.execPath, [require.resolve("typescript/bin/tsc")]);
  assert.equal(code, 0, output);
});

test("Prettier leaves the README's example alone", async () => {
  const [{ code }] = examples.filter(({ place }) => place.startsWith("README.md"));
  assert.equal(await format(code, { parser: "babel" }), code);
});

const anchorsIn = (text: string) =>
  [...text.matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("each link leads to a file and a heading that exist", () => {
  const others = ["CONTRIBUTING.md", "examples/README.md"];
  const broken = ["README.md", ...docs, ...others].flatMap((page) =>
    [
      ...read(page)
        .replace(/^```.*?^```$|`[^`\n]*`/gms, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ]
      .filter(([, file, anchor]) => {
        const target = file === "" ? page : join(dirname(page), file);
        return !existsSync(join(repository, target)) || (anchor !== "" && !anchorsIn(read(target)).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  assert.deepEqual(broken, []);
});

test("each page that the source names exists", () => {
  const named = readdirSync(join(repository, "src"), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) => read(`src/${file}`).match(/\bdocs\/[\w-]+\.md/g) ?? []);
  assert.ok(named.length > 0);
  assert.deepEqual(
    named.filter((page) => !docs.includes(page)),
    [],
  );
});

test("the README lists every page", () => {
  const readme = read("README.md");
  assert.deepEqual(
    docs.filter((page) => !readme.includes(`(${page})`)),
    [],
  );
});

test("the manual names every export", () => {
  const words = new Set(pages.flatMap(({ text }) => text.match(/\w+/g)));
  const names = ["", "/property", "/spec", "/image"].flatMap((entry) => Object.keys(require(`test-better${entry}`)));
  assert.deepEqual(
    names.filter((name) => !words.has(name)),
    [],
  );
});

test("the page of commands has every command with its flags", () => {
  const rows = read("docs/commands.md").split("\n");
  const missing = Object.entries(COMMANDS).flatMap(([name, { flags }]) => {
    const row = rows.find((line) => line.startsWith(`| \`tb ${name}`)) ?? "";
    return [name, ...Object.keys(flags).map((flag) => `--${flag}`)].flatMap((word) =>
      row.includes(word) ? [] : `${name}: ${word}`,
    );
  });
  assert.deepEqual(missing, []);
});
