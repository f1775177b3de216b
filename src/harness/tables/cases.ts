import { Refusal } from "../../base/refusal";
import { visible } from "../../failure/visible";
import { previewArgument } from "../../value/arguments";
import { isSnapshot, nameOfValue } from "../names";
import { DeclarationSite } from "../place";
import type { AnyFunction, RegisterTest } from "../test-function";
import { type Row, registerRows } from "./register-rows";

/** Rows in a list, or in an object under their labels. */
export type Table<Row> = readonly Row[] | Readonly<Record<string, Row>>;

function rowLabel(row: unknown): string | undefined {
  const label = (row as { label?: unknown } | null | undefined)?.label;
  return typeof label === "string" ? label : undefined;
}

function tableRows(title: string, table: unknown): Row[] {
  if (typeof table !== "object" || table === null || (!Array.isArray(table) && Symbol.iterator in table)) {
    throw new Refusal(`the rows must be an array, or an object of labels and rows, not ${previewArgument(table)}`);
  }
  const labelled: Array<[string | undefined, unknown]> = Array.isArray(table)
    ? Array.from(table, (row) => [rowLabel(row), row])
    : Object.entries(table);
  if (labelled.length === 0) throw new Refusal(`the table "${title}" has no rows, so nothing would be tested`);
  const spread = labelled.every(([, row]) => Array.isArray(row));
  return labelled.map(([label, row]) => {
    const values = spread ? (row as unknown[]) : [row];
    // Snapshots are left out of the name, which would otherwise change each time one is accepted.
    label ??= values.flatMap((value) => (isSnapshot(value) ? [] : nameOfValue(value))).join(", ");
    return { name: visible([title, label].filter((part) => part !== "").join(": ")), values };
  });
}

/**
 * Registers one test for each row, named from its values or its label. A row that is an array is spread over the
 * function's parameters.
 *
 * @example
 * cases(test, "adds", [[2, 2, 4], [10, 5, 15]], (a, b, sum) => check(a + b).satisfies(eq(sum)));
 * cases(test, "trims", { blanks: [" a ", "a"], tabs: ["\ta", "a"] }, (text, trimmed) => …);
 */
export function cases<Row extends readonly unknown[] | readonly []>(
  test: RegisterTest,
  title: string,
  rows: Table<Row>,
  body: (...values: Row) => unknown,
): void;
/** The same, with the runner's context as one more parameter. */
export function cases<Row extends readonly unknown[] | readonly [], Context>(
  test: RegisterTest,
  title: string,
  rows: Table<Row>,
  body: (...values: [...Row, context: Context]) => unknown,
): void;
/** Any other row is the first argument. If it has a `label`, that names the test. */
export function cases<Row, Context = unknown>(
  test: RegisterTest,
  title: string,
  rows: Table<Row>,
  body: [Row] extends [readonly unknown[]] ? never : (row: Row, context: Context) => unknown,
): void;
export function cases(test: RegisterTest, title: string, table: unknown, body: AnyFunction): void {
  const place = new DeclarationSite(cases);
  const rows = place.guard(() => {
    if (typeof test === "function" && typeof title === "string" && typeof body === "function")
      return tableRows(title, table);
    throw new Refusal(
      'cases takes the runner\'s test, a title, the rows and a function: cases(test, "adds", [[1, 2, 3]], (a, b, sum) => …)',
    );
  });
  registerRows(test, rows, body, place);
}
