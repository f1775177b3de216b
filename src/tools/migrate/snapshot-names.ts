// Builds the name of a converted call from its titles and its hint, plus what tells the iterations of a table or loop
// apart.
import { Refusal } from "../../base/refusal";
import { bindingsOf } from "../../inline/bindings";
import { snapshotFunctionOf, writtenName } from "../../inline/snapshot-functions";
import type { SourceFile } from "../../inline/source-file";
import { escapeString, printString, styleOf } from "../../inline/style";
import { sourceTextOf } from "../../inline/syntax";
import { type TitlePart, titleParts } from "../../inline/title-parts";
import type { Site } from "./entry-matching";
import type { Column, Repeat } from "./rows";

type NamePiece = string | { expression: string };

function tellApart(columns: readonly Column[], turns: number | undefined): boolean {
  if (turns === 1 || columns.some(({ values }) => values === undefined)) return true;
  const rows = Array.from({ length: turns ?? 0 }, (_, turn) => columns.map(({ values }) => values?.[turn]).join(" "));
  return turns !== undefined && new Set(rows).size === turns;
}

/**
 * The columns to add to a name so that every iteration gets a different one. Undefined if even all columns are not
 * enough.
 */
function missingColumns({ columns, turns }: Repeat, shown: readonly NamePiece[]): Column[] | undefined {
  const isShown = (column: Column): boolean =>
    shown.some((piece) => typeof piece !== "string" && piece.expression === column.expression);
  const present = columns.filter(isShown);
  const others = columns.filter((column) => !isShown(column));
  // Short values are tried first, since they make better names.
  const short = others.filter(({ values = [] }) => values.every((value) => value.length <= 40));
  return [[], ...[...short, ...others].map((column) => [column]), others].find((added) =>
    tellApart([...present, ...added], turns),
  );
}

/**
 * The source of an expression for the running test's title. Undefined under Bun, and for concurrent tests that use the
 * global `expect`, whose one title they would overwrite.
 */
function runningTitleExpression(source: SourceFile, { call, around }: Site): string | undefined {
  if (call.context !== undefined) return `${call.context}.fullName`;
  const expect = sourceTextOf(source, (call.head as NonNullable<typeof call.head>).callee);
  const isLocal = bindingsOf(source).resolve(expect.split(".")[0] as string, call.path)?.isParameter;
  const isConcurrent = around.modifiers.has("concurrent") && !isLocal;
  return isConcurrent || source.text.includes("bun:test") ? undefined : `${expect}.getState().currentTestName`;
}

function piecesOf(source: SourceFile, site: Site, hasDistinctKeys: boolean): NamePiece[] {
  const { call, around } = site;
  const isVisible = ({ variable }: Column): boolean =>
    variable.type === "Identifier" && bindingsOf(source).resolve(variable.name, call.path)?.path.node === variable;
  const visible = (repeat: Repeat): Repeat => ({ ...repeat, columns: repeat.columns.filter(isVisible) });
  const [outer, inner] = [around.outer.map(visible), around.inner.map(visible)];

  const fill = (part: TitlePart, table: Repeat | undefined): NamePiece => {
    if (typeof part === "string") return part;
    const column =
      "slot" in part
        ? table?.columns.filter(isVisible).find(({ slot }) => slot !== "" && slot === part.slot)
        : outer.flatMap(({ columns }) => columns).find(({ expression }) => expression === part.expression);
    if (column) return { expression: column.expression };
    // As in describe(Cart, …) or describe(parse.name, …).
    const isFixed = "expression" in part && (outer.length === 0 || /^[A-Z]\w*(\.name)?$/.test(part.expression));
    return isFixed ? part.expression.replace(/\.name$/, "") : "";
  };
  let pieces = around.titles.flatMap((title) => [
    " ",
    ...titleParts(source, title).map((part) => fill(part, title.table)),
  ]);
  const add = (columns: Array<Column[] | undefined>): NamePiece[] =>
    columns.flatMap((some = []) => some.flatMap(({ expression }) => [" ", { expression }]));

  const perTest = outer.map((repeat) => missingColumns(repeat, pieces));
  if (!perTest.includes(undefined)) pieces.push(...add(perTest));
  else {
    if (!hasDistinctKeys)
      throw new Refusal(
        "its test runs several times, and nothing is known to tell the runs apart: give each a title of its own",
      );
    const expression = runningTitleExpression(source, site);
    if (expression === undefined)
      throw new Refusal(
        "its test's title is not known while it runs, and its table is not written out: name it by hand",
      );
    pieces = [{ expression }];
  }
  const hint = call.hint
    ? titleParts(source, { node: call.hint }).flatMap((part) =>
        typeof part === "string" || "expression" in part ? part : [],
      )
    : [];
  if (hint.length > 0) pieces.push(": ", ...hint);
  const perTurn = inner.map((repeat) => missingColumns(repeat, hint));
  if (perTurn.includes(undefined) && !hasDistinctKeys) {
    throw new Refusal(
      "it runs several times in its test, and nothing is known to tell the turns apart: give it a hint that differs in each",
    );
  }
  return [...pieces, ...add(perTurn)];
}

/** Hands out unique snapshot names within one file. */
export class Names {
  private readonly taken: Set<string | undefined>;

  constructor(private readonly source: SourceFile) {
    this.taken = new Set(source.calls.filter((call) => snapshotFunctionOf(call)?.kind === "named").map(writtenName));
  }

  /** The source code of the name. Throws a `Refusal` if the call's iterations cannot be told apart. */
  for(site: Site, hasDistinctKeys: boolean): string {
    const pieces = piecesOf(this.source, site, hasDistinctKeys);
    const expressions = pieces.flatMap((piece) => (typeof piece === "string" ? [] : piece.expression));
    const outline = pieces.map((piece) => (typeof piece === "string" ? piece.replaceAll("\0", "") : "\0")).join("");
    const stem = outline.replace(/\s+/g, " ").trim() || "snapshot";
    // Names that start with the running test's title can collide only within that test.
    const scope = /currentTestName$|\.fullName$/.test(expressions[0] ?? "") ? `\0${site.around.test?.start}` : "";
    let name = stem;
    for (let count = 2; this.taken.has(name + scope); count++) name = `${stem} #${count}`;
    this.taken.add(name + scope);
    const style = styleOf(this.source);
    if (expressions.length === 0) return printString(name, style);
    const texts = name.split("\0").map((text) => escapeString(text, "`", style));
    return `\`${texts.map((text, index) => (index === 0 ? text : `\${${expressions[index - 1]}}${text}`)).join("")}\``;
  }
}
