/** The dialog that adds or changes a price entry. */
import type { StoredGroup } from "../../shared/openapi";
import { api } from "../api";
import { DraftContext } from "../draft/context";
import type { Draft } from "../draft/Draft";
import { FormulaText } from "../formula/FormulaText";
import { changedFields } from "../ui/changed-fields";
import { type Choice, namedChoices } from "../ui/choices";
import { ask } from "../ui/dialogs";
import type { Binding } from "../ui/Form";
import { NumberField, SelectField, TextField } from "../ui/fields";
import { CustomerPicker } from "./CustomerPicker";
import { Remarks, useRemarks } from "./Remarks";
import type { Entry } from "./types";

interface Editing {
  draft: Draft;
  codes: string[];
  groups: StoredGroup[];
  entry?: Entry;
  onSaved(): void;
}

const AUDIENCES = {
  customer: "One customer",
  group: "A group",
  everyone: "Everyone, shoppers too",
};
const KINDS = { formula: "A formula", flat: "A flat price" };

function audienceOf(entry?: Entry): string {
  if (!entry || entry.customerId) return "customer";
  return entry.groupId ? "group" : "everyone";
}

/** The fields to send. Customer and group go together, or two people's edits could be mixed. */
function changesTo(stored: object, body: { customerId: unknown; groupId: unknown }) {
  const changes = changedFields(stored, body);
  const { customerId, groupId } = body;
  const isForOthers = "customerId" in changes || "groupId" in changes;
  return isForOthers ? { ...changes, customerId, groupId } : changes;
}

/** Whether the customer or group is still to be chosen. Saved so, the price would be everyone's. */
function lacksAudience(values: { audience: string; customerId: string; groupId: string }): boolean {
  const { audience, customerId, groupId } = values;
  return (audience === "customer" && !customerId) || (audience === "group" && !groupId);
}

export function editEntry({ draft, codes, groups, entry, onSaved }: Editing): void {
  const initial = {
    audience: audienceOf(entry),
    customerId: entry?.customerId ?? "",
    groupId: entry?.groupId ?? "",
    code: entry?.code ?? "customer_price",
    kind: entry?.price ? "flat" : "formula",
    price: entry?.price,
    priceFormula: entry?.priceFormulaText ?? "",
    when: entry?.whenText ?? "",
    validFrom: entry?.validFrom ?? "",
    validTo: entry?.validTo ?? "",
  };
  const bodyOf = ({ audience, kind, ...values }: typeof initial) => {
    const keepsGroup = audience === "group" || (audience === "customer" && entry?.customerId);
    return {
      ...values,
      customerId: audience === "customer" ? values.customerId : null,
      groupId: (keepsGroup && values.groupId) || null,
      price: (kind === "flat" && values.price) || null,
      priceFormula: kind === "flat" ? null : values.priceFormula,
      validFrom: values.validFrom || null,
      validTo: values.validTo || null,
    };
  };
  const save = async (values: typeof initial) => {
    if (lacksAudience(values)) throw new Error(`Choose the ${values.audience}.`);
    const body = bodyOf(values);
    const path = `${draft.path}/price-entries`;
    await draft.save();
    await (entry
      ? api("PUT", `${path}/${encodeURIComponent(entry.id)}`, changesTo(bodyOf(initial), body))
      : api("POST", path, body));
    onSaved();
  };
  const { locale, currency } = draft.doc.value.settings;
  ask(entry ? "Change the price" : "New price", {
    initial,
    action: entry ? "Save" : "Add price",
    onSubmit: save,
    children: (bind, values) => (
      <DraftContext.Provider value={draft}>
        <div class="field-row pairs">
          <SelectField label="For" choices={AUDIENCES} {...bind("audience")} />
          {values.audience === "customer" && (
            <CustomerPicker label="Customer" {...bind("customerId")} />
          )}
          {values.audience === "group" && (
            <SelectField
              label="Group"
              choices={namedChoices(groups, "Choose…")}
              {...bind("groupId")}
            />
          )}
        </div>
        <div class="field-row pairs">
          <SelectField
            label="Code"
            choices={codes.map((it): Choice => [it, it])}
            {...bind("code")}
          />
          <SelectField label="Given as" choices={KINDS} {...bind("kind")} />
        </div>
        {values.kind === "flat" ? (
          <NumberField
            label="Price"
            hint="For the whole configuration."
            unit={currency}
            locale={locale}
            {...bind("price")}
          />
        ) : (
          <FormulaField
            label="Price"
            example="orig_price * 0.9"
            hint="orig_price is what your formula gives."
            {...bind("priceFormula")}
            error={bind("priceFormula").error ?? bind("price").error}
          />
        )}
        {!lacksAudience(values) && <EntryRemarks path={draft.path} {...bodyOf(values)} />}
        <FormulaField label="Only when" example="Always" {...bind("when")} />
        <div class="field-row pairs">
          <DayField label="First day" {...bind("validFrom")} />
          <DayField label="Last day" {...bind("validTo")} />
        </div>
      </DraftContext.Provider>
    ),
  });
}

type Asked = Record<"code" | "customerId" | "groupId" | "priceFormula", string | null>;

function EntryRemarks({ path, code, customerId, groupId, priceFormula }: Asked & { path: string }) {
  const entry = { code, customerId, groupId, priceFormula };
  return <Remarks remarks={useRemarks(`${path}/price-remarks`, { entry })} />;
}

function FormulaField(props: Binding<string> & { label: string; example: string; hint?: string }) {
  const note = props.error ?? props.hint;
  return (
    <div class="field">
      <h2>{props.label}</h2>
      <FormulaText {...props} codes={["orig_price"]} />
      {note && <p class={props.error ? "error" : "hint"}>{note}</p>}
    </div>
  );
}

/** A date field, or a text field for a value with a time of day, which a date field would drop. */
function DayField(props: Binding<string> & { label: string }) {
  return <TextField {...props} type={props.value.includes(":") ? undefined : "date"} />;
}
