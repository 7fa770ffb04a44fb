/** Loads a published version, and warns if the draft would round differently. */
import type { Decimal } from "../../shared/json";
import type { ReadVersionReply } from "../../shared/openapi";
import { api } from "../api";
import type { Draft } from "../draft/Draft";
import { documentOf } from "../draft/stored";
import type { Doc, With } from "../draft/types";
import { counted } from "../text";

type Fetched = With<ReadVersionReply, { project: Doc }>;

export async function fetchVersion(draft: Draft, version: Decimal): Promise<Fetched> {
  const fetched = await api<Fetched>("GET", `${draft.path}/versions/${version}`);
  return { ...fetched, project: documentOf(fetched.project) };
}

/** A warning if a draft that follows its currency's decimals has others than the version. */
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
