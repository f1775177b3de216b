// Prints every row of the table as JSON. With an argument it goes backwards, so that counters stand elsewhere.
import { buildTree } from "../../src/value/build";
import { notesOnValue } from "../../src/value/notes";
import { textOf } from "../../test/value/text-of";
import { TABLE } from "./table";

async function main() {
  const names = Object.keys(TABLE);
  const printed = {};
  for (const name of process.argv[2] ? names.toReversed() : names) {
    const { make, options } = TABLE[name];
    try {
      const [one, two] = [await make(1), await make(2)];
      printed[name] = { one: textOf(one, options), two: textOf(two, options), notes: notesOnValue(buildTree(one)) };
    } catch (error) {
      printed[name] = { error: error.stack };
    }
  }
  process.stdout.write(JSON.stringify(printed), () => process.exit());
}

main();
