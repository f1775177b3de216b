// The keys of the terminal review. Only Tab differs, since it has to move the focus.

import { type Controls, PICTURE_MODES } from "./controls";
import { focusOn } from "./parts";

interface Binding {
  /** As `KeyboardEvent.key` names them. */
  keys: string[];
  help: string;
  /** `decision`: it needs a review that takes decisions. `server`: it does not work in a report. */
  needs?: "decision" | "server";
  run(controls: Controls, index: number): void;
}

const reader = (): HTMLElement | null => document.querySelector("#reader");
const scroll = (pages: number): void => reader()?.scrollBy(0, pages * (reader()?.clientHeight ?? 0));
const direction = (index: number): 1 | -1 => (index % 2 === 0 ? -1 : 1);

export const BINDINGS: Record<string, Binding[]> = {
  Decide: [
    { keys: ["a", "Enter"], help: "Accept this change", needs: "decision", run: (it) => it.decideOne("accept") },
    { keys: ["r", "Escape"], help: "Reject it", needs: "decision", run: (it) => it.decideOne("reject") },
    { keys: ["s", " "], help: "Skip it", needs: "decision", run: (it) => it.decideOne("skip") },
    { keys: ["g"], help: "Accept its whole group", needs: "decision", run: (it) => it.decideGroup("accept") },
    { keys: ["G"], help: "Reject the group", needs: "decision", run: (it) => it.decideGroup("reject") },
    { keys: ["S"], help: "Skip the group", needs: "decision", run: (it) => it.decideGroup("skip") },
    { keys: ["A"], help: "Accept all that remain", needs: "decision", run: (it) => it.decideAll("accept") },
    { keys: ["R"], help: "Reject all that remain", needs: "decision", run: (it) => it.decideAll("reject") },
    { keys: ["u", "Backspace"], help: "Undo the last decision", needs: "decision", run: (it) => it.review.undo() },
    { keys: ["q"], help: "Finish the review", needs: "server", run: (it) => it.review.finish() },
  ],
  Move: [
    {
      keys: ["ArrowLeft", "ArrowRight", "p", "n"],
      help: "Previous or next change",
      run: (it, index) => it.review.moveByChange(direction(index)),
    },
    {
      keys: ["[", "]"],
      help: "Previous or next decision",
      run: (it, index) => it.review.moveByGroup(direction(index)),
    },
    { keys: ["k", "j"], help: "Scroll", run: (_, index) => scroll(0.1 * direction(index)) },
    { keys: ["b", "f"], help: "Scroll by a page", run: (_, index) => scroll(0.9 * direction(index)) },
    {
      keys: ["/"],
      help: "Filter",
      run(it) {
        it.set({ showsList: true });
        focusOn("filter");
      },
    },
    { keys: ["e"], help: "Open the call in your editor", needs: "server", run: (it) => it.review.openOutside("edit") },
    { keys: ["d"], help: "Open your diff tool", needs: "server", run: (it) => it.review.openOutside("compare") },
  ],
  View: [
    { keys: ["v"], help: "Side by side, or one column", run: (it) => it.switchLayout() },
    { keys: ["w"], help: "Whole text, or only the changes", needs: "server", run: (it) => it.review.toggleWhole() },
    { keys: ["c"], help: "All of the group's lines", run: (it) => it.set({ showsAllLines: !it.showsAllLines }) },
    {
      keys: ["1", "2", "3", "4"],
      help: "Pictures: side by side, slider, blink, changed pixels",
      run: (it, index) => it.set({ pictureMode: PICTURE_MODES[index] }),
    },
    { keys: ["z"], help: "Zoom to each change, then out", run: (it) => it.zoomTo(it.zoomSteps + 1) },
    { keys: ["?", "h"], help: "This list", run: (it) => it.set({ showsHelp: true }) },
  ],
};

/** Whether the focused control uses this key itself. */
function isTakenBy(target: Element, key: string): boolean {
  if (target.matches("input[type=range]")) return key.startsWith("Arrow") || ["Enter", " ", "Escape"].includes(key);
  if (target.matches("input")) return true;
  if (target.matches(".frame") && key.startsWith("Arrow") && target.scrollWidth > target.clientWidth) return true;
  return target.matches("button, summary, [role=listbox]") && ["Enter", " ", "Escape"].includes(key);
}

export function onKey(controls: Controls, event: KeyboardEvent): void {
  const { key, target } = event;
  // AltGr, which some layouts need for brackets, counts as Ctrl and Alt together.
  const isShortcut = event.metaKey || (event.ctrlKey && !event.altKey) || (event.altKey && /^\w/.test(key));
  if (isShortcut || controls.showsHelp || controls.review.connection === "finished") return;
  if (controls.question) {
    if (key.toLowerCase() === "y" || key.toLowerCase() === "n") controls.answer(key.toLowerCase() === "y");
    return;
  }
  const binding = Object.values(BINDINGS)
    .flat()
    .find(({ keys }) => keys.includes(key));
  if (binding === undefined || (target instanceof Element && isTakenBy(target, key))) return;
  if (binding.needs === "decision" && !controls.review.takesDecisions) return;
  event.preventDefault();
  // A key that is held down must not decide on changes that nobody has read.
  if (!event.repeat || binding.needs === undefined) binding.run(controls, binding.keys.indexOf(key));
}
