import { Refusal } from "../base/refusal";
import { didYouMean } from "../base/suggest";
import { shown } from "../snapshot/settings/options";
import { isPlainObject } from "../value/kinds/object";

export type Field = [check: (value: unknown) => boolean, expected: string];

/** Returns the options if each is known and of its kind. */
export function readOptions<T extends object>(options: T | undefined, fields: Record<string, Field>): Partial<T> {
  if (options === undefined) return {};
  if (!isPlainObject(options)) {
    throw new Refusal(`the options must be an object, not ${shown(options)}`);
  }
  const known = Object.keys(fields);
  for (const [name, value] of Object.entries(options)) {
    const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
    if (field === undefined) {
      throw new Refusal(`unknown option "${name}"${didYouMean(name, known)}. The options are ${known.join(", ")}`);
    }
    if (value !== undefined && !field[0](value)) {
      throw new Refusal(`the option ${name} must be ${field[1]}, not ${shown(value)}`);
    }
  }
  return options;
}
