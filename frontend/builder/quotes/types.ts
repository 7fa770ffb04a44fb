import type { Configuration } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";

export const STATUSES = {
  new: { text: "New", look: "fresh" },
  sent: { text: "Sent", look: "changed" },
  accepted: { text: "Accepted", look: "live" },
  declined: { text: "Declined", look: "failed" },
  expired: { text: "Expired", look: "" },
};

export interface Contact {
  name: string;
  email: string;
  company?: string;
  phone?: string;
  address?: string;
}

/** Every figure is the server's own text. */
export interface Figures {
  formattedLines: { title: string; details: string[]; unitPrice: string; amount: string }[];
  formattedTotals: { label: string; amount: string; isGrand: boolean }[];
}

export interface QuoteItem {
  label: string | null;
  projectId: string;
  projectName: string;
  configuration: Configuration;
  taxRegion: string | null;
  billingPeriod: string | null;
  priceStatus: "priced" | "on-request";
  quantity: Decimal;
  unitPrice: Decimal | null;
}

export interface Quote extends Figures {
  id: string;
  number: string;
  status: keyof typeof STATUSES;
  validUntil: string;
  createdAt: string;
  createdBy: string | null;
  decidedAt: string | null;
  contact: Contact;
  customerId: string | null;
  message: string | null;
  note: string | null;
  locale: string;
  currency: string;
  taxMode: "exclusive" | "inclusive";
  discount: { percent?: Decimal; amount?: Decimal } | null;
  items: QuoteItem[];
  formatted: string;
  url: string;
  pdfUrl: string;
}

export interface QuoteReply {
  quote: Quote;
  customerIdReused: boolean;
}
