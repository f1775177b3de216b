import { useEffect, useRef, useState } from "preact/hooks";
import type { ChangeDetail } from "../../protocol";
import { load, pictureAddress } from "../resources";

async function addressOf(fingerprint: string): Promise<string | undefined> {
  const { pictures } = await load<ChangeDetail>(`change/${fingerprint}`);
  const file = pictures?.after ?? pictures?.before;
  return file && "path" in file ? pictureAddress(file) : undefined;
}

/** The top of a change's new picture. It is loaded when it comes into view. */
export function Thumbnail({ fingerprint }: { fingerprint: string }) {
  const box = useRef<HTMLSpanElement>(null);
  const [address, setAddress] = useState<string>();
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      // The change may have been decided meanwhile, and its thumbnail then stays empty.
      addressOf(fingerprint).then(setAddress, () => undefined);
    });
    observer.observe(box.current as Element);
    return () => observer.disconnect();
  }, [fingerprint]);
  return (
    <span ref={box} class="thumbnail">
      {address && <img src={address} alt="" decoding="async" />}
    </span>
  );
}
