// The four ways to look at two pictures.

import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { fileSize, number } from "../wording";
import type { Difference } from "./difference";
import { Frame, Layer, Marks, type Stage } from "./frame";
import type { Picture } from "./load-picture";

const BLINK_EVERY = 600;

interface ModeProps {
  before: Picture;
  after: Picture;
  stage: Stage;
  difference?: Difference;
}

type Side = "Before" | "After";

const Caption = ({ side, picture }: { side: Side; picture: Picture }) => (
  <span>
    <b class={side === "Before" ? "minus" : "plus"}>{side}</b> {number(picture.width)} × {number(picture.height)} ·{" "}
    {fileSize(picture.bytes)}
  </span>
);

export const OnePicture = ({ side, picture, stage }: { side: Side; picture: Picture; stage: Stage }) => (
  <Frame stage={stage} caption={<Caption side={side} picture={picture} />}>
    <Layer picture={picture} stage={stage} name={side} />
  </Frame>
);

const SideBySide = ({ before, after, stage }: ModeProps) => (
  <>
    <OnePicture side="Before" picture={before} stage={stage} />
    <OnePicture side="After" picture={after} stage={stage} />
  </>
);

function Slider({ before, after, stage }: ModeProps) {
  const [share, setShare] = useState(0.5);
  // The dividing line starts in the middle of the first changed area. Zooming centres an area by itself.
  useLayoutEffect(() => {
    const [first] = stage.areas;
    setShare(first && !stage.zoomedTo ? (first.left + first.right) / 2 / stage.width : 0.5);
  }, [stage]);
  const caption = (
    <>
      <Caption side="Before" picture={before} />
      <input
        type="range"
        aria-label="Where the old picture ends and the new one starts"
        value={100 * share}
        onInput={({ currentTarget }) => setShare(currentTarget.valueAsNumber / 100)}
      />
      <Caption side="After" picture={after} />
    </>
  );
  return (
    <Frame stage={stage} caption={caption} onDrag={(place) => setShare(Math.max(0, Math.min(1, place)))}>
      <div class="split" style={{ "--share": share }}>
        <Layer picture={before} stage={stage} name="Before" look="left" />
        <Layer picture={after} stage={stage} name="After" look="right" />
      </div>
    </Frame>
  );
}

function Blink({ before, after, stage }: ModeProps) {
  const [side, setSide] = useState<Side>("Before");
  useEffect(() => {
    const timer = setInterval(() => setSide((last) => (last === "Before" ? "After" : "Before")), BLINK_EVERY);
    return () => clearInterval(timer);
  }, []);
  return (
    <Frame stage={stage} caption={<Caption side={side} picture={side === "Before" ? before : after} />}>
      <Layer picture={before} stage={stage} name="Before" look={side === "Before" ? "" : "hidden"} />
      <Layer picture={after} stage={stage} name="After" look={side === "After" ? "" : "hidden"} />
    </Frame>
  );
}

const ChangedPixels = ({ after, stage, difference }: ModeProps) => (
  <Frame stage={stage} caption="The changed pixels, marked on the new picture">
    <Layer picture={after} stage={stage} name="After" look="faded" />
    <Marks marks={difference?.marks ?? []} stage={stage} />
  </Frame>
);

export const MODES = { "Side by side": SideBySide, Slider, Blink, "Changed pixels": ChangedPixels };
