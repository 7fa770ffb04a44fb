/** A project's Customers page: its price entries, and how one price is chosen. */
import { ArrowUp, Plus, X } from "lucide-preact";
import { useDraft } from "../draft/context";
import type { Doc, PriceSelection } from "../draft/types";
import { useSetting } from "../editor/useSetting";
import { FormulaText } from "../formula/FormulaText";
import { priceEntryChanges } from "../preview/customer";
import { Link } from "../router";
import { Button, IconButton } from "../ui/buttons";
import { type Choice, listOf } from "../ui/choices";
import { ask } from "../ui/dialogs";
import type { Binding } from "../ui/Form";
import { CheckField, SelectField, TextField } from "../ui/fields";
import { Card, PageHeading } from "../ui/layout";
import { PriceEntries } from "./PriceEntries";
import { Remarks, useRemarks } from "./Remarks";
import { STANDARD_CODES, STRATEGIES } from "./types";

const DEFAULTS: PriceSelection = {
  strategy: "lowest",
  sortOrder: [],
  missingInput: "fallback",
  skipZeroPrice: true,
  fallbackStrategy: "original",
};

function codesOf({ settings }: Doc): string[] {
  return [...STANDARD_CODES, ...(settings.priceCodes ?? [])];
}

export function CustomerPricesPage() {
  const codes = codesOf(useDraft().doc.value);
  return (
    <>
      <PageHeading
        title="Customer prices"
        lead={
          <>
            Other prices that compete with the one from your formula, for some{" "}
            <Link href="/customers">customers and groups</Link> or for everyone.
          </>
        }
      />
      <PriceEntries codes={codes} />
      <Selection codes={codes} />
    </>
  );
}

function Selection({ codes }: { codes: string[] }) {
  const draft = useDraft();
  const setting = useSetting();
  const stored = setting("priceSelection");
  const own = setting("priceCodes");
  const selection = { ...DEFAULTS, ...stored.value };
  const bind = <K extends keyof PriceSelection>(name: K) => ({
    value: selection[name],
    onChange: (value: PriceSelection[K]) => stored.onChange({ ...selection, [name]: value }),
  });
  const problem = draft.problems.value.find(({ path }) => path === "priceSelection.formula");
  const revision = `${draft.summary.value.revision} ${priceEntryChanges.value}`;
  const remarks = useRemarks(`${draft.path}/price-remarks`, {}, revision);
  const addCode = () =>
    ask("New price code", {
      initial: { code: "" },
      action: "Add code",
      onSubmit: ({ code }) => own.onChange([...(own.value ?? []), code.trim()]),
      children: (bind) => (
        <TextField
          label="Code"
          hint="Letters, digits and _, such as contract_price."
          required
          {...bind("code")}
        />
      ),
    });
  return (
    <Card
      title="Which price applies"
      lead="A group or a customer can have its own choice and formula. Changes here take effect when you publish."
      actions={
        <Button icon={Plus} onClick={addCode}>
          New price code
        </Button>
      }
    >
      <SelectField label="Strategy" choices={STRATEGIES} {...bind("strategy")} />
      <SortOrder codes={codes} {...bind("sortOrder")} />
      <div class="field">
        <h2>Customer formula</h2>
        <FormulaText
          label="Customer formula"
          example="MIN(LOW(pricelist), orig_price * 0.9)"
          codes={["orig_price", ...codes]}
          problem={problem}
          {...bind("formula")}
        />
        <p class="hint">
          Used where the strategy is a formula. It can name {["orig_price", ...codes].join(", ")}. A
          code stands for its lowest price; HIGH(code) and AVG(code) give the others.
        </p>
      </div>
      <Remarks remarks={remarks} onUseFormula={() => bind("strategy").onChange("formula")} />
      {(stored.error ?? own.error) && <p class="error">{stored.error ?? own.error}</p>}
      <div class="field-row">
        <SelectField
          label="If a code in it has no price"
          choices={{ fallback: "The formula fails", zero: "Count it as 0" }}
          {...bind("missingInput")}
        />
        <SelectField
          label="If it fails, or gives 0 or less"
          choices={listOf(STRATEGIES).filter(([value]) => value !== "formula")}
          {...bind("fallbackStrategy")}
        />
      </div>
      <CheckField label="Ignore entries that come to 0 or less" {...bind("skipZeroPrice")} />
    </Card>
  );
}

function SortOrder({ codes, value: order, onChange }: Binding<string[]> & { codes: string[] }) {
  const unused = codes.filter((code) => !order.includes(code));
  return (
    <fieldset class="field">
      <legend>Order of codes</legend>
      {order.map((code, index) => {
        const others = order.filter((other) => other !== code);
        return (
          <div key={code} class="ordered-code">
            <code class="grow">
              {index + 1}. {code}
            </code>
            <IconButton
              icon={ArrowUp}
              label={`Move ${code} up`}
              disabled={!index}
              onClick={() => onChange(others.toSpliced(index - 1, 0, code))}
            />
            <IconButton icon={X} label={`Remove ${code}`} onClick={() => onChange(others)} />
          </div>
        );
      })}
      {unused.length > 0 && (
        <SelectField
          key={order.length}
          label="Add a code to the order"
          isLabelHidden
          hint="Used where the first code that has a price applies."
          choices={[["", "Add a code…"], ...unused.map((code): Choice => [code, code])]}
          value=""
          onChange={(code) => onChange([...order, code])}
        />
      )}
    </fieldset>
  );
}
