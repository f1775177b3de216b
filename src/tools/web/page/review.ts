// The state of the page, and all that changes it. The components only draw it.

import type {
  Action,
  ChangeDetail,
  Choice,
  GroupDetail,
  GroupSummary,
  Member,
  Overview,
  Pulse,
  SearchTexts,
} from "../protocol";
import { filtered, findAgain, nextOpen, type Place, placesIn, stepFrom } from "./places";
import { isReport, load, Outdated, Stopped, send } from "./resources";

const POLL_EVERY = 500;

/** A failed poll is repeated, since a browser also drops requests when the machine's network changes. */
const MOST_RETRIES = 2;

/**
 * For this many milliseconds after the screen changes by itself, keys cannot decide, since they were meant for the old
 * screen.
 */
const HOLD = 1000;

export interface Shown extends Place {
  change: ChangeDetail;
  groupDetail: GroupDetail;
}

type Picker = (groups: GroupSummary[]) => Place | undefined;

export class Review {
  overview?: Overview;
  /** The groups that the filter lets through. Decisions apply to these alone. */
  groups: GroupSummary[] = [];
  shown?: Shown;
  filter = "";
  wantsWhole = false;
  notice?: { message: string; isWarning: boolean };
  comparing?: Pulse["comparing"];
  connection: "live" | "stopped" | "finished" = "live";
  /** The fingerprint of the change whose pictures, or the reasons why there are none, are on the screen. */
  private picturesShown?: string;
  private search?: { version: number; texts: SearchTexts };
  /** The user's steps that have not ended yet. */
  private waiting = 0;
  private queue: Promise<void> = Promise.resolve();
  private hold?: number;

  constructor(readonly draw: () => void) {}

  start(): void {
    this.step(async () => this.show((groups) => placesIn(groups)[0], await load<Overview>("overview")));
    if (!isReport) this.pollLater();
  }

  /** Whether the change is fully drawn, and has not just replaced another one without the user asking. */
  get isSettled(): boolean {
    const lacksPictures = this.shown?.change.pictures && this.picturesShown !== this.shown.member.fingerprint;
    return this.waiting === 0 && this.hold === undefined && !lacksPictures;
  }

  get takesDecisions(): boolean {
    return !isReport && this.overview?.readOnly === undefined;
  }

  get canDecide(): boolean {
    return this.takesDecisions && this.connection === "live" && this.isSettled;
  }

  /** What "the rest" means: the open changes, and the shown one even if it was skipped. */
  get remaining(): Member[] {
    const places = placesIn(this.groups);
    return places.flatMap(({ group, member }) => (!group.isSkipped || member === this.shown?.member ? member : []));
  }

  onPicturesShown(fingerprint: string): void {
    this.picturesShown = fingerprint;
    this.draw();
  }

  open(member: Member): void {
    this.browse((groups) => findAgain(groups, member));
  }

  moveByChange(step: 1 | -1): void {
    this.browse((groups) => {
      const places = placesIn(groups);
      const index = places.findIndex(({ member }) => member.fingerprint === this.shown?.member.fingerprint);
      return stepFrom(places, index, step);
    });
  }

  moveByGroup(step: 1 | -1): void {
    this.browse((groups) => {
      const group = stepFrom(groups, this.groupIndex, step);
      return group && placesIn([group])[0];
    });
  }

  setFilter(filter: string): void {
    this.filter = filter;
    this.browse((groups) => this.samePlace(groups) ?? placesIn(groups)[0]);
  }

  toggleWhole(): void {
    this.wantsWhole = !this.wantsWhole && !isReport;
    this.browse((groups) => this.samePlace(groups));
  }

  decide(choice: Choice, members: readonly Member[], wasRead = false): void {
    if (!this.canDecide) return;
    const [last, index] = [this.shown, this.groupIndex];
    const fingerprints = members.map(({ fingerprint }) => fingerprint);
    this.act({ action: choice, fingerprints, wasRead }, (groups) => {
      // A change that was refused or replaced stays on the screen.
      const same = choice === "skip" ? undefined : this.samePlace(groups);
      return same ?? (last && nextOpen(groups, last, index));
    });
  }

  undo(): void {
    const decision = this.overview?.lastDecision;
    if (decision !== undefined && this.waiting === 0) this.act({ action: "undo", decision });
  }

  openOutside(action: "edit" | "compare"): void {
    if (this.shown && !isReport) this.act({ action, fingerprint: this.shown.member.fingerprint });
  }

  finish(): void {
    if (isReport) return;
    this.step(async () => {
      this.notice = await send({ action: "finish" });
      this.connection = "finished";
    });
  }

  private get groupIndex(): number {
    return this.groups.findIndex(({ key }) => key === this.shown?.group.key);
  }

  private samePlace(groups: readonly GroupSummary[]): Place | undefined {
    return this.shown && findAgain(groups, this.shown.member);
  }

  private browse(pick: Picker): void {
    this.step(async () => {
      await this.show(pick);
      this.notice = undefined;
    });
  }

  private act(action: Action, pick: Picker = (groups) => this.samePlace(groups)): void {
    this.step(async () => {
      const answer = await send(action);
      const named: Picker = (groups) => placesIn(groups).find(({ member }) => member.fingerprint === answer.show);
      await this.show((groups) => named(groups) ?? pick(groups), await load<Overview>("overview"));
      this.notice = answer;
      if (answer.isWarning) this.holdDecisions();
    });
  }

  /** Loads all that the picked change needs, and only then replaces what is on the screen. */
  private async show(pick: Picker, overview = this.overview): Promise<void> {
    if (overview === undefined) return;
    try {
      if (this.filter !== "" && this.search?.version !== overview.version) {
        this.search = { version: overview.version, texts: await load<SearchTexts>("search") };
      }
      const groups = filtered(overview.groups, this.filter, this.search?.texts ?? {});
      const place = pick(groups);
      const shown = place && (await this.withDetails(place));
      if (shown?.member.fingerprint !== this.shown?.member.fingerprint) this.picturesShown = undefined;
      [this.overview, this.groups, this.shown] = [overview, groups, shown];
    } catch (error) {
      const newer = error instanceof Outdated && (await load<Overview>("overview"));
      if (!newer || newer.version === overview.version) throw error;
      await this.show(pick, newer);
      this.holdDecisions();
    }
  }

  private async withDetails(place: Place): Promise<Shown> {
    const [change, groupDetail] = await Promise.all([
      load<ChangeDetail>(`${this.wantsWhole ? "whole" : "change"}/${place.member.fingerprint}`),
      load<GroupDetail>(`group/${place.group.key}`),
    ]);
    return { ...place, change, groupDetail };
  }

  /** Shows what a test run, another tab or another `tb` has changed. */
  private async follow(): Promise<void> {
    const { version, comparing } = await load<Pulse>("pulse");
    [this.comparing, this.connection] = [comparing, "live"];
    if (version === this.overview?.version) return;
    const [last, index] = [this.shown, this.groupIndex];
    const firstOpen: Picker = (groups) => placesIn(groups).find(({ group }) => !group.isSkipped);
    const pick: Picker = (groups) =>
      last ? (this.samePlace(groups) ?? nextOpen(groups, last, index)) : firstOpen(groups);
    await this.show(pick, await load<Overview>("overview"));
    const now = this.shown;
    const known = new Set(last?.group.members.map(({ fingerprint }) => fingerprint));
    if (now?.group.members.some(({ fingerprint }) => !known.has(fingerprint))) this.holdDecisions();
    if (last === undefined || now?.member.fingerprint === last.member.fingerprint) return;
    const message =
      now?.member.id === last.member.id
        ? "This snapshot has just been given another value. Read it again."
        : `${last.member.place} ${last.member.name} was decided or removed elsewhere.`;
    this.notice = { message, isWarning: true };
    this.holdDecisions();
  }

  private pollLater(failures = 0): void {
    setTimeout(async () => {
      await this.enqueue(() => this.follow());
      if (this.connection === "live") this.pollLater();
      else if (this.connection === "stopped" && failures < MOST_RETRIES) this.pollLater(failures + 1);
    }, POLL_EVERY);
  }

  private holdDecisions(): void {
    clearTimeout(this.hold);
    this.hold = setTimeout(() => {
      this.hold = undefined;
      this.draw();
    }, HOLD);
  }

  /** Runs one of the user's steps. No decision is taken until it has ended. */
  private step(work: () => Promise<void>): void {
    this.waiting++;
    this.draw();
    void this.enqueue(work, () => this.waiting--);
  }

  /** Work runs in order, so that a slow answer never replaces a newer one. */
  private enqueue(work: () => Promise<void>, afterwards?: () => void): Promise<void> {
    this.queue = this.queue.then(async () => {
      try {
        if (this.connection !== "finished") await work();
      } catch (error) {
        if (error instanceof Stopped) this.connection = "stopped";
        else this.notice = { message: (error as Error).message || "It is no longer in the review.", isWarning: true };
      }
      afterwards?.();
      this.draw();
    });
    return this.queue;
  }
}
