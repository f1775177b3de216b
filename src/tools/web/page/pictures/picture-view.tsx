// A change's pictures: loads them, finds what differs, and shows them in the chosen way.

import { useEffect, useMemo, useState } from "preact/hooks";
import type { ChangeDetail } from "../../protocol";
import { PICTURE_MODES } from "../controls";
import { Button, Callout, type PageProps } from "../parts";
import { isReport } from "../resources";
import { counted } from "../wording";
import { type Difference, findDifference } from "./difference";
import type { Stage } from "./frame";
import { loadPicture, type Picture } from "./load-picture";
import { MODES, OnePicture } from "./modes";

function Comparison({
  controls,
  before,
  after,
  onShown,
}: PageProps & { before: Picture; after: Picture; onShown(): void }) {
  const [found, setFound] = useState<Difference | "failed">();
  useEffect(() => {
    const abort = new AbortController();
    findDifference(before, after, abort.signal).then(setFound, () => setFound("failed"));
    return () => abort.abort();
  }, [before, after]);
  // Until the change is found, the frame may be showing another part of the picture.
  useEffect(() => found && onShown(), [found]);

  const difference = found === "failed" ? undefined : found;
  const areas = difference?.areas ?? [];
  const step = controls.zoomSteps % (areas.length + 1);
  const stage = useMemo((): Stage => {
    const [width, height] = [Math.max(before.width, after.width), Math.max(before.height, after.height)];
    return { width, height, areas, zoomedTo: areas[step - 1] };
  }, [difference, step]);

  const Mode = MODES[controls.pictureMode];
  const isResized = before.width !== after.width || before.height !== after.height;
  return (
    <>
      <div class="toolbar">
        <div class="segments">
          {PICTURE_MODES.map((mode, index) => (
            <Button
              key={mode}
              shortcut={`${index + 1}`}
              isPressed={mode === controls.pictureMode}
              onPress={() => controls.set({ pictureMode: mode })}
            >
              {mode}
            </Button>
          ))}
        </div>
        <p class="found">
          {found === undefined && "Comparing…"}
          {found === "failed" && "This browser cannot compare their pixels."}
          {difference?.count === 0 && "No visible pixel differs."}
          {difference &&
            areas.length > 0 &&
            `${counted(difference.count, "pixel")} changed in ${counted(areas.length, "area")}`}
          {isResized && <span class="badge changed">size changed</span>}
        </p>
        {areas.length > 0 && (
          <Button shortcut="z" onPress={() => controls.zoomTo(step + 1)}>
            {step === areas.length
              ? "Zoom out"
              : areas.length === 1
                ? "Zoom to the change"
                : `Zoom to area ${step + 1}`}
          </Button>
        )}
      </div>
      <div class="frames">
        <Mode before={before} after={after} stage={stage} difference={difference} />
      </div>
    </>
  );
}

function Single({ side, picture }: { side: "Before" | "After"; picture: Picture }) {
  const stage = useMemo(() => ({ width: picture.width, height: picture.height, areas: [] }), [picture]);
  return (
    <div class="frames">
      <OnePicture side={side} picture={picture} stage={stage} />
    </div>
  );
}

type Loaded = Picture | string | undefined;

export function PictureView({
  controls,
  fingerprint,
  files,
}: PageProps & { fingerprint: string; files: NonNullable<ChangeDetail["pictures"]> }) {
  const [loaded, setLoaded] = useState<Loaded[]>();
  const onShown = (): void => controls.review.onPicturesShown(fingerprint);
  useEffect(() => {
    const loading = Promise.all([files.before, files.after].map((file) => file && loadPicture(file)));
    void loading.then(setLoaded);
    // A bitmap holds its memory until it is closed.
    const release = (each: Loaded) =>
      typeof each === "object" && each.pixels instanceof ImageBitmap && each.pixels.close();
    return () => void loading.then((all) => all.forEach(release));
  }, []);
  const [before, after] = loaded ?? [];
  const isPair = typeof before === "object" && typeof after === "object";
  useEffect(() => (loaded && !isPair ? onShown() : undefined), [loaded]);

  if (loaded === undefined) return <p class="loading">Loading the pictures…</p>;
  if (isPair) return <Comparison controls={controls} before={before} after={after} onShown={onShown} />;
  const wayOut = isReport ? "" : " You can still decide, or press d to open your diff tool.";
  return (
    <>
      {typeof before === "string" && <Callout tone="warning">{`The old picture ${before}.${wayOut}`}</Callout>}
      {typeof after === "string" && <Callout tone="warning">{`The new picture ${after}.${wayOut}`}</Callout>}
      {typeof before === "object" && <Single side="Before" picture={before} />}
      {typeof after === "object" && <Single side="After" picture={after} />}
    </>
  );
}
