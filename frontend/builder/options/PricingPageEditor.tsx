/** The editor of a pricing page, which shows plans as cards with their features. */
import { Columns3, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { useDraft } from "../draft/context";
import { blocksOf, isSingleChoice } from "../draft/queries";
import type { Doc } from "../draft/types";
import { Button, Tabs } from "../ui/buttons";
import { type Named, namedChoices } from "../ui/choices";
import { SelectField, TextField } from "../ui/fields";
import { Alert, Card } from "../ui/layout";
import { deleteItem, Menu } from "../ui/Menu";
import { toast } from "../ui/toasts";
import { FeatureTable } from "./FeatureTable";
import { askForFeature } from "./feature-dialog";
import { cardsOf, changeListing, changePage, listingOf } from "./page-edits";
import type { PricingPage } from "./page-types";

const LEAD = "Plans as cards, with their features and limits. None of this changes a price.";

export function PricingPageEditor() {
  const draft = useDraft();
  const doc = draft.doc.value;
  const page = doc.pricingPage;
  const singles = doc.optionBlocks.filter(isSingleChoice);
  const checkboxes = doc.optionBlocks.filter(({ type }) => type === "checkbox");
  if (!page) {
    const start = () =>
      changePage(draft, { planOptionId: singles[0]?.id, addOnOptionId: checkboxes[0]?.id });
    return (
      <Card title="Pricing page" lead={LEAD}>
        <p>For a subscription: one option's choices become cards, in the place of the picture.</p>
        <div>
          <Button icon={Columns3} onClick={start}>
            Show as a pricing page
          </Button>
        </div>
      </Card>
    );
  }
  const remove = () => {
    draft.set({ pricingPage: undefined });
    toast("Deleted the pricing page. Undo brings it back.");
  };
  const role = (field: "planOptionId" | "addOnOptionId" | "usersVariableId", blocks: Named[]) => ({
    choices: namedChoices(blocks, "None"),
    value: page[field] ?? "",
    onChange: (id: string) => changePage(draft, { [field]: id || undefined }),
  });
  const problem = draft.problems.value.find(({ field }) => field === "pricingPage");
  const menu = <Menu label="More for the pricing page" items={[deleteItem(remove)]} />;
  return (
    <Card title="Pricing page" lead={LEAD} actions={menu}>
      <div class="field-row">
        <SelectField label="Plans are" {...role("planOptionId", singles)} />
        <SelectField label="Add-ons are" {...role("addOnOptionId", checkboxes)} />
        <SelectField label="Users are" {...role("usersVariableId", numbers(doc))} />
      </div>
      <Listings page={page} />
      <Alert text={problem && `Not saved yet. ${problem.message}`} isPinned />
    </Card>
  );
}

function numbers(doc: Doc) {
  const variables = blocksOf(doc, "variable");
  return variables.filter((it) => !it.variableFormula && !it.variablePrivate);
}

/** All plans side by side, or one add-on, as there may be dozens of those. */
function Listings({ page }: { page: PricingPage }) {
  const draft = useDraft();
  const doc = draft.doc.value;
  const [plans, addOns] = [cardsOf(doc, "plans"), cardsOf(doc, "addOns")];
  const [tab, setTab] = useState<"plans" | "addOns">("plans");
  const [picked, pick] = useState("");
  const [search, setSearch] = useState("");
  const showsAddOn = tab === "addOns" || !plans.length;
  const addOn = showsAddOn ? (addOns.find((it) => it.value === picked) ?? addOns[0]) : undefined;
  return (
    <>
      {plans.length > 0 && addOns.length > 0 && (
        <Tabs
          label="Features of"
          tabs={{ plans: "Plans", addOns: "Add-ons" }}
          current={tab}
          onPick={setTab}
        />
      )}
      {addOn && (
        <div class="field-row">
          <SelectField
            label="Add-on"
            choices={addOns.map(({ value, label }) => [value, label])}
            value={addOn.value}
            onChange={pick}
          />
          <SelectField
            label="Counted by"
            choices={namedChoices(numbers(doc), "None")}
            value={listingOf(page, addOn).countVariableId ?? ""}
            onChange={(id) => changeListing(draft, addOn, { countVariableId: id || undefined })}
          />
        </div>
      )}
      <div class="feature-tools">
        <TextField
          label="Find a feature or limit"
          isLabelHidden
          placeholder="Find a feature or limit"
          value={search}
          onChange={setSearch}
        />
        <Button icon={Plus} onClick={() => askForFeature(draft, "usageLimits")}>
          Add a limit
        </Button>
        <Button icon={Plus} onClick={() => askForFeature(draft, "features")}>
          Add a feature
        </Button>
      </div>
      <FeatureTable page={page} cards={addOn ? [addOn] : plans} search={search} />
    </>
  );
}
