/** Holds the details of the preview's latest calculation, for any page to show. */
import { signal } from "@preact/signals";
import type { Configuration, Failure, Price } from "../../shared/api-types";
import type * as Api from "../../shared/openapi";
import type { With } from "../draft/types";

export type PreviewReply = With<Api.PreviewPriceReply, { shopper: Price | Failure }>;

export interface Insight extends Api.Insight {
  /** What was chosen in the preview. */
  asked: Configuration;
}

/** What lies behind the price in the preview. The editors show parts of it too. */
export const insight = signal<Insight | null>(null);
