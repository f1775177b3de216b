// Checks of what a public function was given.
import { Refusal } from "../base/refusal";
import { didYouMean } from "../base/suggest";
import { buildTree } from "./build";
import { isPlainObject } from "./kinds/object";
import { preview } from "./preview";

/** A short preview of an invalid argument, for a message. */
export const previewArgument = (value: unknown): string => preview(buildTree(value), 40);

export type Field = [check: (value: unknown) => boolean, expected: string];

export function whyUnknown(name: string, known: string[], noun: string, hint = didYouMean(name, known)): string {
  return `unknown ${noun} "${name}"${hint}. The ${noun}s are ${known.join(", ")}`;
}

/** Validates options, and returns a copy of those that are not undefined. */
export function readOptions<T extends object>(
  options: T | undefined,
  fields: Readonly<Record<string, Field>>,
  noun = "option",
  explainUnknown = whyUnknown,
): Partial<T> {
  if (options === undefined) return {};
  if (!isPlainObject(options)) throw new Refusal(`the ${noun}s must be an object, not ${previewArgument(options)}`);
  const copy: Record<string, unknown> = {};
  for (const name of Object.keys(options)) {
    if (!Object.hasOwn(fields, name)) throw new Refusal(explainUnknown(name, Object.keys(fields), noun));
    const field = fields[name] as Field;
    const value = options[name];
    if (value === undefined) continue;
    if (!field[0](value)) throw new Refusal(`the ${noun} ${name} must be ${field[1]}, not ${previewArgument(value)}`);
    copy[name] = value;
  }
  return copy as Partial<T>;
}
