/** How each status of a quote is worded and coloured. */
import type { Quote } from "../../shared/openapi";

export const STATUSES: Record<Quote["status"], { text: string; look: string }> = {
  new: { text: "New", look: "fresh" },
  sent: { text: "Sent", look: "changed" },
  accepted: { text: "Accepted", look: "live" },
  declined: { text: "Declined", look: "failed" },
  expired: { text: "Expired", look: "" },
};
