/** A quote while it is being put together. */
import type { Configuration } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import type { Contact, Quote } from "./types";

export interface SketchItem extends Configuration {
  projectId: string;
  billingPeriod?: string;
  taxRegion?: string;
  label: string;
  quantity?: Decimal;
  /** Only for an item that is on request. */
  price?: Decimal;
}

export interface Sketch {
  contact: Contact;
  customerId: string;
  items: SketchItem[];
  discountKind: "percent" | "amount";
  discount?: Decimal;
  validUntil: string;
  note: string;
  locale?: string;
}

export function sketchOf(former?: Quote): Sketch {
  return {
    contact: former?.contact ?? { name: "", email: "" },
    customerId: former?.customerId ?? "",
    items: (former?.items ?? []).map((item) => ({
      ...item.configuration,
      projectId: item.projectId,
      billingPeriod: item.billingPeriod ?? undefined,
      taxRegion: item.taxRegion ?? undefined,
      label: item.label ?? "",
      quantity: item.quantity,
      price: (item.priceStatus === "on-request" && item.unitPrice) || undefined,
    })),
    discountKind: former?.discount?.amount ? "amount" : "percent",
    discount: former?.discount?.amount ?? former?.discount?.percent,
    validUntil: "",
    note: former?.note ?? "",
    locale: former?.locale,
  };
}

/** The part of a request that decides its figures. */
export function pricedPart({ items, customerId, discount, discountKind, locale }: Sketch) {
  return {
    items,
    locale,
    customerId: customerId || undefined,
    discount: discount && { [discountKind]: discount },
  };
}
