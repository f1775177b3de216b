// A window onto one or two pictures, which scrolls and zooms. Everything in it is placed in percent of the stage.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button } from "../parts";
import { counted } from "../wording";
import type { Box, Difference } from "./difference";
import type { Picture } from "./load-picture";

/** What all frames of a change show. */
export interface Stage {
  width: number;
  height: number;
  areas: Box[];
  /** The area that fills the frame. Without one, the frame shows the whole width. */
  zoomedTo?: Box;
}

const MOST_ZOOM = 12;

/** An icon is enlarged up to about this many pixels, so that it can be seen. */
const LEAST_SIZE = 320;

function placed({ left, top, right, bottom }: Box, { width, height }: Stage): Record<string, string> {
  const percent = (part: number, whole: number): string => `${(100 * part) / whole}%`;
  return {
    left: percent(left, width),
    top: percent(top, height),
    width: percent(right - left, width),
    height: percent(bottom - top, height),
  };
}

export function Layer({ picture, stage, name, look }: { picture: Picture; stage: Stage; name: string; look?: string }) {
  const box = { left: 0, top: 0, right: picture.width, bottom: picture.height };
  return (
    <div class={`layer ${look ?? ""}`}>
      <img src={picture.address} alt={name} draggable={false} style={placed(box, stage)} />
    </div>
  );
}

export function Marks({ marks, stage }: { marks: Difference["marks"]; stage: Stage }) {
  return (
    <>
      {marks.map(({ top, canvas }) => (
        <div
          key={top}
          class="marks"
          style={placed({ left: 0, top, right: canvas.width, bottom: top + canvas.height }, stage)}
          ref={(element) => void (element && canvas.parentNode !== element && element.replaceChildren(canvas))}
        />
      ))}
    </>
  );
}

/** Sets the stage's size, and scrolls to the zoomed area or else to the first one. */
function layOut(frame: HTMLElement, { width, height, areas, zoomedTo }: Stage): void {
  const content = frame.firstElementChild as HTMLElement;
  const tallest = Number.parseFloat(getComputedStyle(frame).maxHeight);
  const natural = Math.min(MOST_ZOOM, Math.max(1, Math.floor(LEAST_SIZE / Math.max(width, height))));
  let scale = Math.min(natural, frame.clientWidth / width);
  if (zoomedTo) {
    const fitting = Math.min(
      frame.clientWidth / (zoomedTo.right - zoomedTo.left),
      tallest / (zoomedTo.bottom - zoomedTo.top),
    );
    scale = Math.max(scale, Math.min(MOST_ZOOM, 0.7 * fitting));
  }
  content.style.width = `${Math.floor(width * scale)}px`;
  content.style.aspectRatio = `${width} / ${height}`;
  content.classList.toggle("enlarged", scale >= 2);
  const { left, top, right, bottom } = zoomedTo ?? areas[0] ?? { left: 0, top: 0, right: 0, bottom: 0 };
  const margin = Math.max(24, (frame.clientHeight - (bottom - top) * scale) / 2);
  frame.scrollTo(((left + right) / 2) * scale - frame.clientWidth / 2, top * scale - margin);
}

/** The areas that have been in view, in any frame. */
const seenAreas = new WeakSet<Box>();

/** Notes the areas that are in view now, and returns the outlines of those that never were. */
function findUnseen(frame: HTMLElement, { areas }: Stage): Element[] {
  const view = frame.getBoundingClientRect();
  return [...frame.querySelectorAll(".area")].filter((outline, index) => {
    const { left, top, right, bottom } = outline.getBoundingClientRect();
    const area = areas[index] as Box;
    if (top < view.bottom && bottom > view.top && left < view.right && right > view.left) seenAreas.add(area);
    return !seenAreas.has(area);
  });
}

/**
 * Scrolls the neighbouring frame to the same position, and tells the style sheet which part of the picture is in view.
 */
function shareScroll(frame: HTMLElement): void {
  const content = frame.firstElementChild as HTMLElement;
  content.style.setProperty("--view-left", `${frame.scrollLeft}px`);
  content.style.setProperty("--view-width", `${Math.min(frame.clientWidth, content.clientWidth)}px`);
  for (const other of frame.closest(".frames")?.querySelectorAll(".frame") ?? []) {
    const distance = Math.abs(other.scrollLeft - frame.scrollLeft) + Math.abs(other.scrollTop - frame.scrollTop);
    if (distance >= 1) other.scrollTo(frame.scrollLeft, frame.scrollTop);
  }
}

interface FrameProps {
  stage: Stage;
  caption: ComponentChildren;
  children: ComponentChildren;
  /** Gets the pointer's place while it is dragged, from 0 at the left of the view to 1 at its right. */
  onDrag?(share: number): void;
}

export function Frame({ stage, caption, children, onDrag }: FrameProps) {
  const frame = useRef<HTMLDivElement>(null);
  const [unseen, setUnseen] = useState<Element[]>([]);
  function onScroll(): void {
    shareScroll(frame.current as HTMLElement);
    setUnseen(findUnseen(frame.current as HTMLElement, stage));
  }
  useLayoutEffect(() => {
    function update(): void {
      layOut(frame.current as HTMLElement, stage);
      onScroll();
    }
    update();
    addEventListener("resize", update);
    return () => removeEventListener("resize", update);
  }, [stage]);

  function onPointer({ buttons, clientX, currentTarget }: PointerEvent): void {
    const [content, view] = [currentTarget as HTMLElement, frame.current as HTMLElement];
    const left = Math.max(content.getBoundingClientRect().left, view.getBoundingClientRect().left);
    if (buttons === 1) onDrag?.((clientX - left) / Math.min(content.clientWidth, view.clientWidth));
  }

  return (
    <figure>
      <figcaption>
        {caption}
        {unseen.length > 0 && (
          <div class="unseen" data-must-see="cut">
            <Button onPress={() => unseen[0]?.scrollIntoView({ block: "center", inline: "center" })}>
              {counted(unseen.length, "more changed area")}
            </Button>
          </div>
        )}
      </figcaption>
      <div class="window">
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it. */}
        <div ref={frame} class="frame" tabIndex={0} onScroll={onScroll}>
          <div class={onDrag ? "stage draggable" : "stage"} onPointerDown={onPointer} onPointerMove={onPointer}>
            {children}
            {stage.areas.map((area, index) => (
              <div key={index} class="area" style={placed(area, stage)} />
            ))}
          </div>
        </div>
        <div class="rail">
          {stage.areas.map((area, index) => (
            <div key={index} style={placed({ ...area, left: 0, right: stage.width }, stage)} />
          ))}
        </div>
      </div>
    </figure>
  );
}
