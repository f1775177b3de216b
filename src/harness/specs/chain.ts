import { Refusal } from "../../base/refusal";
import { plural } from "../../failure/visible";
import { type Place, placed } from "../place";
import { change, notChange, type Terms } from "./change";
import type { Exercise, Expectation } from "./exercise";
import { be, type Call, functionOf, have, make, matchSnapshot, notThrow, satisfy, throwing } from "./expectations";
import { wantOf } from "./wanted";

type Word = [fewest: number, most: number, build: (call: Call) => Expectation];

const WORDS: Record<string, Word> = {
  be: [1, 1, be],
  satisfy: [1, 1, satisfy],
  have: [2, 2, have],
  make: [2, 2, make],
  notChange: [1, 1, ({ place, args }) => notChange(functionOf(args[0], place, "notChange"))],
  throw: [0, 1, throwing],
  notThrow: [0, 0, notThrow],
  matchSnapshot: [1, 2, matchSnapshot],
};

/** An argument too many would be an expectation that nothing verifies. */
function checkCount(word: string, args: unknown[], fewest: number, most = fewest): void {
  if (args.length >= fewest && args.length <= most) return;
  throw new Refusal(
    `${word} takes ${fewest < most ? `${fewest} or ` : ""}${plural(most, "argument")}, not ${args.length}`,
  );
}

function outcomeOf(exercise: Exercise): object {
  return {
    get and() {
      return chainOf(() => exercise);
    },
  };
}

function changeOf(exercise: Exercise, terms: Terms): object {
  const outcome = outcomeOf(exercise);
  const term = (word: keyof Terms) =>
    placed((place, ...args: unknown[]) => {
      exercise.checkOpen();
      checkCount(word, args, 1);
      if (terms[word]) throw new Refusal(`this change already has its ${word}: allOf(…) combines matchers`);
      if (word === "soThat") terms.soThat = functionOf(args[0], place, word);
      else terms[word] = wantOf(args[0], place);
      return outcome;
    });
  return Object.assign(outcome, { from: term("from"), to: term("to"), by: term("by"), soThat: term("soThat") });
}

/** The words that can follow `to` or `and`. `target` gives the test that a word is added to. */
export function chainOf(target: (place: Place) => Exercise): object {
  const words = Object.entries(WORDS).map(([word, [fewest, most, build]]) => [
    word,
    placed((place, ...args: unknown[]) => {
      checkCount(word, args, fewest, most);
      const exercise = target(place);
      exercise.add(build({ place, args, subject: exercise.subject }));
      return outcomeOf(exercise);
    }),
  ]);
  return {
    ...Object.fromEntries(words),
    change: placed((place, ...args: unknown[]) => {
      checkCount("change", args, 1);
      const [exercise, terms] = [target(place), {}];
      exercise.add(change(functionOf(args[0], place, "change"), terms));
      return changeOf(exercise, terms);
    }),
  };
}
