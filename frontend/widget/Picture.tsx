/** The product's picture: a photograph, or the frame that the drawing chunk fills. */
import type { Product } from "../shared/api-types";
import { chunks } from "./chunks/loader";
import type { Session } from "./session";
import { serverUrl } from "./source";

/** The frame is drawn with or without its chunk, so that a late one moves nothing. */
export function Picture({ session, product }: { session: Session; product: Product }) {
  const { drawing, imageUrl } = product;
  if (drawing) {
    // It shows nothing that the controls do not say, so screen readers pass over it.
    return (
      <div class="stage live">
        <svg class="picture" part="picture" viewBox="0 0 640 480" aria-hidden>
          {chunks.drawing && (
            <chunks.drawing.Drawing session={session} product={product} drawing={drawing} />
          )}
        </svg>
      </div>
    );
  }
  if (!imageUrl) return null;
  return (
    <div class="stage">
      <img class="picture" part="picture" src={serverUrl(imageUrl)} alt="" />
    </div>
  );
}
