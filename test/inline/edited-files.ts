import assert from "node:assert/strict";
import { literalToText } from "../../src/inline/literal";
import { acceptAll, batchProject, runBatch } from "./batch";
import { generate, HARMLESS, render, riskyEdits, seeded, stepsOf, textOf } from "./generated-files";

type Parts = ReturnType<typeof render>;
const joined = (parts: Parts) => parts.map((part) => (typeof part === "string" ? part : part.old)).join("");

function scenario(seed: number) {
  const random = seeded(seed);
  const model = generate(random);
  const counted = stepsOf(model).flatMap(({ feed, id }) => (feed === "counter" ? id : []));
  const stale = stepsOf(model).flatMap(({ literal, id }) => (literal === "right" ? [] : textOf(id)));
  const before = joined(render(model, counted));
  const isHarmless = seed % 3 === 0;
  const edits = isHarmless ? HARMLESS : [...HARMLESS.slice(0, 4), ...riskyEdits(random)];
  for (let count = 1 + random(4); count > 0; count--) edits[random(edits.length)](model, random, count * 100);
  return {
    name: `seed-${seed}.js`,
    before,
    parts: render(model, counted),
    stale,
    isHarmless,
    lineEnding: model.lineEnding,
  };
}

/** Reads a file against its parts, and gives the texts of the literals that were written. */
function literalsWritten(text: string, parts: Parts, accepted: string[], lineEnding: string) {
  const written: string[] = [];
  let rest = text;
  for (const part of parts) {
    let expected = typeof part === "string" ? part : part.old;
    if (typeof part !== "string" && accepted.includes(textOf(part.step.id))) {
      assert.notEqual(part.step.literal, "edited");
      const literal = /^`(?:[^`\\]|\\.)*`/s.exec(rest.slice(part.comma.length))?.[0];
      assert.ok(literal, `call ${part.step.id} has no new literal`);
      assert.equal(literalToText(new Function(`return ${literal}`)()), textOf(part.step.id));
      assert.equal(literal.replace(/\r?\n/g, lineEnding), literal);
      written.push(textOf(part.step.id));
      expected = part.comma + literal;
    }
    assert.equal(rest.slice(0, expected.length), expected);
    rest = rest.slice(expected.length);
  }
  assert.equal(rest, "");
  return written;
}

/** Records, edits and accepts one generated file for each seed, and says how many patches were refused. */
export async function checkEditedFiles(firstSeed: number, count: number) {
  const scenarios = Array.from({ length: count }, (_, index) => scenario(firstSeed + index));
  await using project = await batchProject(Object.fromEntries(scenarios.map(({ name, before }) => [name, before])));
  const errors = await runBatch(
    project,
    scenarios.map(({ name }) => name),
    "pending",
  );
  assert.deepEqual(
    Object.entries(errors).filter(([, messages]) => messages.length > 0),
    [],
  );
  project.write(Object.fromEntries(scenarios.map(({ name, parts }) => [name, joined(parts)])));
  const { outcomes } = await acceptAll(project);

  const failures = scenarios.flatMap(({ name, before, parts, stale, isHarmless, lineEnding }) => {
    const own = outcomes.filter(({ source }) => source === name);
    const accepted = own.flatMap((outcome) => (outcome.result === "accepted" ? outcome.new : []));
    try {
      assert.deepEqual(
        own.map((outcome) => outcome.new),
        stale,
      );
      assert.deepEqual(literalsWritten(project.read(name), parts, accepted, lineEnding).sort(), accepted.toSorted());
      if (isHarmless) assert.deepEqual(accepted, stale);
      return [];
    } catch (error) {
      return `${name}: ${error.message}\n--- at the run\n${before}--- after accept\n${project.read(name)}`;
    }
  });
  if (failures.length > 0)
    assert.fail(
      `${failures.length} files are wrong, such as ${failures
        .toSorted((a, b) => a.length - b.length)
        .slice(0, 3)
        .join("\n")}`,
    );
  const refused = outcomes.filter(({ result }) => result === "refused").length;
  assert.equal((await project.pending()).length, refused);
  assert.ok(refused > 0 && refused < outcomes.length / 4, `${refused} of ${outcomes.length} were refused`);
  return `${refused} of ${outcomes.length} patches were refused`;
}
