/** The button that saves the preview's configuration and price as a check. */
import Big from "big.js";
import { Pin } from "lucide-preact";
import type { CheckedConfiguration, PriceACheckReply } from "../../shared/openapi";
import { api } from "../api";
import { useDraft } from "../draft/context";
import { blocksOf } from "../draft/queries";
import { newId } from "../draft/types";
import { customerId } from "../preview/customer";
import { insight } from "../preview/insight";
import { IconButton } from "../ui/buttons";
import { ask } from "../ui/dialogs";
import { TextField } from "../ui/fields";
import { attempt, toast } from "../ui/toasts";

/** Saves "this configuration costs that much", at the product's own price: offers come and go. */
export function PinCheck() {
  const draft = useDraft();
  const { price, asked } = insight.value ?? {};
  const pin = async () => {
    if (!price?.amounts) return;
    // Only what a shopper sets: were a private margin pinned too, a change to it would pass.
    const own = blocksOf(draft.saved.value, "variable")
      .filter((it) => it.enabled && !it.variableFormula && !it.variablePrivate)
      .filter(({ id }) => !price.availability.hidden.some((it) => it.blockId === id && !it.values))
      .map((it) => it.variableKey);
    const { selections, variables } = price.configuration;
    const configuration: CheckedConfiguration = {
      selections: Object.fromEntries(
        Object.entries(selections).filter(([, chosen]) => Object.keys(chosen).length),
      ),
      variables: Object.fromEntries(Object.entries(variables).filter(([key]) => own.includes(key))),
      billingPeriod: (asked as CheckedConfiguration | undefined)?.billingPeriod,
    };
    const path = `${draft.path}/audit/check-price`;
    const pinned = (await api<PriceACheckReply>("POST", path, configuration)).price;
    if (pinned.gross === null) throw new Error(pinned.reason ?? undefined);
    const { gross, formatted } = pinned;
    const hasOffer = !new Big(gross).eq(price.amounts.gross);
    ask(`This must cost ${formatted}`, {
      initial: { name: "" },
      action: "Save check",
      onSubmit({ name }) {
        const check = { id: newId("check"), name: name.trim() || undefined, configuration, gross };
        draft.set({ savedChecks: [...(draft.doc.value.savedChecks ?? []), check] });
        toast("The check is saved. You find it under Audit.");
      },
      children: (bind) => (
        <>
          <p>
            Every audit, and every publish, will tell you if the configuration in the preview no
            longer costs {formatted}.
          </p>
          {hasOffer && (
            <p class="notice">
              Shoppers pay {price.formatted} today, as a price for everyone is running. The check
              guards the product’s own price, so it holds when that offer ends.
            </p>
          )}
          <TextField label="Name (optional)" placeholder="Our bestseller" {...bind("name")} />
        </>
      ),
    });
  };
  return (
    <IconButton
      icon={Pin}
      label="Pin this price as a check"
      disabled={!price?.amounts || customerId.value !== ""}
      onClick={() => attempt(pin)}
    />
  );
}
