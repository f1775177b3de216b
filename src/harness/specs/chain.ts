import { Refusal } from "../../base/refusal";
import { plural } from "../../failure/visible";
import { type DeclarationSite, placed } from "../place";
import { change, notChange, type Terms } from "./change";
import type { Exercise, Expectation } from "./exercise";
import {
  be,
  type ExpectationCall,
  functionArgument,
  have,
  make,
  matchSnapshot,
  notThrow,
  satisfy,
  throwing,
} from "./expectations";
import { wantOf } from "./wanted";

type Word = [fewest: number, most: number, build: (call: ExpectationCall) => Expectation];

const EXPECTATIONS: Record<string, Word> = {
  be: [1, 1, be],
  satisfy: [1, 1, satisfy],
  have: [2, 2, have],
  make: [2, 2, make],
  notChange: [1, 1, ({ place, args }) => notChange(functionArgument(args[0], place, "notChange"))],
  throw: [0, 1, throwing],
  notThrow: [0, 0, notThrow],
  matchSnapshot: [1, 2, matchSnapshot],
};

/** Checks the number of arguments. An extra one would look like an expectation, but never be verified. */
function checkCount(word: string, args: unknown[], fewest: number, most = fewest): void {
  if (args.length >= fewest && args.length <= most) return;
  throw new Refusal(
    `${word} takes ${fewest < most ? `${fewest} or ` : ""}${plural(most, "argument")}, not ${args.length}`,
  );
}

function outcomeChain(exercise: Exercise): object {
  return {
    get and() {
      return expectationChain(() => exercise);
    },
  };
}

function changeChain(exercise: Exercise, terms: Terms): object {
  const outcome = outcomeChain(exercise);
  const term = (word: keyof Terms) =>
    placed((place, ...args: unknown[]) => {
      exercise.checkOpen();
      checkCount(word, args, 1);
      if (terms[word]) throw new Refusal(`this change already has its ${word}: allOf(…) combines matchers`);
      if (word === "soThat") terms.soThat = functionArgument(args[0], place, word);
      else terms[word] = wantOf(args[0], place);
      return outcome;
    });
  return Object.assign(outcome, { from: term("from"), to: term("to"), by: term("by"), soThat: term("soThat") });
}

/** The words that can follow `to` or `and`. `target` gives the test that a word is added to. */
export function expectationChain(target: (place: DeclarationSite) => Exercise): object {
  const words = Object.entries(EXPECTATIONS).map(([word, [fewest, most, build]]) => [
    word,
    placed((place, ...args: unknown[]) => {
      checkCount(word, args, fewest, most);
      const exercise = target(place);
      exercise.add(build({ place, args, subject: exercise.subject }));
      return outcomeChain(exercise);
    }),
  ]);
  return {
    ...Object.fromEntries(words),
    change: placed((place, ...args: unknown[]) => {
      checkCount("change", args, 1);
      const [exercise, terms] = [target(place), {}];
      exercise.add(change(functionArgument(args[0], place, "change"), terms));
      return changeChain(exercise, terms);
    }),
  };
}
