import type { Decimal } from "../../shared/json";
import { api } from "../api";
import type { Draft } from "../draft/Draft";
import { documentOf } from "../draft/stored";
import type { Doc } from "../draft/types";
import { counted } from "../text";

export interface Version {
  version: Decimal;
  publishedAt: string;
  live: boolean;
  decimalPlaces: Decimal;
}

interface Fetched {
  version: Version;
  project: Doc;
  draftDecimalPlaces: Decimal;
  restoredDecimalPlaces: Decimal;
}

export async function fetchVersion(draft: Draft, version: Decimal): Promise<Fetched> {
  const fetched = await api<Fetched>("GET", `${draft.path}/versions/${version}`);
  return { ...fetched, project: documentOf(fetched.project) };
}

/** A version keeps its decimals, whereas a draft that names none follows its currency's custom. */
export function decimalsWarning({ version, project }: Fetched, draft: Doc, places: Decimal) {
  const { currency, decimalPlaces } = draft.settings;
  const isLeftToCustom = decimalPlaces === null && project.settings.decimalPlaces === null;
  const isSameMoney = currency === project.settings.currency;
  if (!isLeftToCustom || !isSameMoney || places === version.decimalPlaces) return null;
  const kept = counted(Number(version.decimalPlaces), "decimal");
  return (
    `Version ${version.version} has prices with ${kept}. The draft follows today's custom for ` +
    `${currency}, and rounds them to ${counted(Number(places), "decimal")}. To keep prices as ` +
    `they are, set Decimals to ${version.decimalPlaces} under Settings.`
  );
}
