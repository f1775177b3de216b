// What each key and button does, and the view settings that they switch.

import type { Choice, Member } from "../protocol";
import { Review } from "./review";
import { capitalized, counted } from "./wording";

export const PICTURE_MODES = ["Side by side", "Slider", "Blink", "Changed pixels"] as const;

/** From this width of the window on, two texts start side by side. */
const WIDE = 1500;

export interface Question {
  title: string;
  text: string;
  choice: Choice;
  members: Member[];
}

export class Controls {
  readonly review: Review;
  isSideBySide = innerWidth >= WIDE;
  showsAllLines = false;
  pictureMode: (typeof PICTURE_MODES)[number] = innerWidth < 700 ? "Slider" : "Side by side";
  /** How often the user has asked to zoom since this change came up. 0 shows the whole width. */
  zoom = { fingerprint: "", steps: 0 };
  showsHelp = false;
  /** In a narrow window the list takes the place of the change. */
  showsList = false;
  question?: Question;
  /** The keys of the groups whose changes have all been on the screen. */
  private readonly readGroups = new Set<string>();

  constructor(private readonly draw: () => void) {
    this.review = new Review(draw);
  }

  set(
    settings: Partial<
      Pick<this, "isSideBySide" | "showsAllLines" | "pictureMode" | "showsHelp" | "showsList" | "zoom" | "question">
    >,
  ): void {
    Object.assign(this, settings);
    this.draw();
  }

  get zoomSteps(): number {
    return this.zoom.fingerprint === this.review.shown?.member.fingerprint ? this.zoom.steps : 0;
  }

  zoomTo(steps: number): void {
    this.set({ zoom: { fingerprint: this.review.shown?.member.fingerprint ?? "", steps } });
  }

  switchLayout(): void {
    if (!this.review.shown?.change.pictures) this.set({ isSideBySide: !this.isSideBySide });
    else this.set({ pictureMode: this.pictureMode === "Side by side" ? "Slider" : "Side by side" });
  }

  /** Whether all changes of the shown group are on the screen or above it, or were at an earlier call. */
  noteIfRead(): boolean {
    const { shown, isSettled } = this.review;
    if (shown === undefined) return false;
    if (isSettled && isAllInView()) this.readGroups.add(shown.group.key);
    return this.readGroups.has(shown.group.key);
  }

  decideOne(choice: Choice): void {
    if (this.review.shown) this.review.decide(choice, [this.review.shown.member], this.noteIfRead());
  }

  decideGroup(choice: Choice): void {
    const { shown } = this.review;
    if (shown === undefined) return;
    const { members } = shown.group;
    const wasRead = this.noteIfRead();
    if (choice !== "accept" || members.length === 1 || wasRead) this.review.decide(choice, members, wasRead);
    else this.ask(choice, members, "Part of what this group changes has not been on the screen yet.");
  }

  decideAll(choice: Choice): void {
    const which = this.review.filter.trim() === "" ? "all that remain" : "all that remain and match the filter";
    const text = `These are ${which}, whether or not you have read them. Those that you skipped stay.`;
    this.ask(choice, this.review.remaining, text);
  }

  /** The answer applies to the changes that the question counted, even if more have come since. */
  answer(isYes: boolean): void {
    if (isYes && !this.review.canDecide) return;
    if (isYes && this.question) this.review.decide(this.question.choice, this.question.members);
    this.set({ question: undefined });
  }

  private ask(choice: Choice, members: Member[], text: string): void {
    const words = this.review.overview?.words;
    if (!this.review.canDecide || words === undefined || choice === "skip" || members.length === 0) return;
    const title = `${capitalized(words[choice])}: ${counted(members.length, words.one, words.several)}?`;
    this.set({ question: { title, text, choice, members } });
  }
}

/** Whether the reader has reached the end of each part of the group that must be seen, and none is cut short. */
function isAllInView(): boolean {
  const end = document.querySelector("#reader")?.getBoundingClientRect().bottom ?? 0;
  return [...document.querySelectorAll<HTMLElement>("[data-must-see]")].every(
    (part) => part.dataset.mustSee !== "cut" && part.getBoundingClientRect().bottom <= end,
  );
}
