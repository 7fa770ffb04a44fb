/** Customers', groups' and price entries' formulas name a project's blocks, but are kept apart. */
import { api } from "../api";
import type { Draft } from "../draft/Draft";
import { useLoad } from "../ui/loading";

interface OutsideFormula {
  owner: string;
  blockIds: string[];
  fault: string | null;
}

export async function fetchOutsideFormulas(draft: Draft): Promise<OutsideFormula[]> {
  const path = `${draft.path}/customer-formulas`;
  return (await api<{ formulas: OutsideFormula[] }>("GET", path)).formulas;
}

export function useOutsideFormulas(draft: Draft): OutsideFormula[] {
  const { optionBlocks, pricingBlocks } = draft.saved.value;
  const mentionable = [...optionBlocks, ...pricingBlocks].map((it) => [
    it.name,
    it.type,
    "variants" in it ? it.variants.map(({ value }) => value) : it.id,
  ]);
  const key = JSON.stringify([mentionable, draft.summary.value.publishedVersion]);
  return useLoad(() => fetchOutsideFormulas(draft), key).value ?? [];
}

/** Warns of those that work on the published version, and would not on the draft. */
export function BrokenFormulas({ formulas }: { formulas: OutsideFormula[] }) {
  return formulas
    .filter(({ fault }) => fault)
    .map(({ owner, fault }) => (
      <p key={owner} class="notice warning">
        Publishing would break {owner}, and the fallback price would be charged instead. {fault}{" "}
        Undo that change here, or correct the formula under Customers.
      </p>
    ));
}
