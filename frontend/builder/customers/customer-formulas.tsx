/** Loads the customer formulas that name a project's blocks, and warns of broken ones. */
import type { ListCustomerFormulasReply, OutsideFormula } from "../../shared/openapi";
import { api } from "../api";
import type { Draft } from "../draft/Draft";
import { useLoad } from "../ui/loading";

export async function fetchCustomerFormulas(draft: Draft): Promise<OutsideFormula[]> {
  const path = `${draft.path}/customer-formulas`;
  return (await api<ListCustomerFormulasReply>("GET", path)).formulas;
}

export function useCustomerFormulas(draft: Draft): OutsideFormula[] {
  const { optionBlocks, pricingBlocks } = draft.saved.value;
  const mentionable = [...optionBlocks, ...pricingBlocks].map((it) => [
    it.name,
    it.type,
    "variants" in it ? it.variants.map(({ value }) => value) : it.id,
  ]);
  const key = JSON.stringify([mentionable, draft.summary.value.publishedVersion]);
  return useLoad(() => fetchCustomerFormulas(draft), key).value ?? [];
}

/** Warns of the formulas that work on the published version, and would not on the draft. */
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
