/** A project's Options page: what shoppers choose and measure. */
import "./pricing-page.css";
import { Columns3, ListChecks, Plus, Ruler, Sparkles } from "lucide-preact";
import { BrokenFormulas, useCustomerFormulas } from "../customers/customer-formulas";
import { useDraft } from "../draft/context";
import { blocksOf, isOption } from "../draft/queries";
import { PartCard, PartLink } from "../editor/PartCard";
import { BlockEditor } from "../prices/BlockEditor";
import { askForVariable } from "../prices/types/variable";
import { Link } from "../router";
import { Button } from "../ui/buttons";
import { Empty, PageHeading } from "../ui/layout";
import { askForOption } from "./new-option";
import { OptionEditor } from "./OptionEditor";
import { Presets } from "./Presets";
import { PricingPageEditor } from "./PricingPageEditor";

/** The pages listed after the options. The ~ keeps their addresses apart from those of blocks. */
const EXTRAS = [
  { id: "~presets", name: "Presets", icon: Sparkles, Editor: Presets },
  { id: "~pricing-page", name: "Pricing page", icon: Columns3, Editor: PricingPageEditor },
];

export function OptionsPage({ partId }: { partId?: string }) {
  const draft = useDraft();
  const customerFormulas = useCustomerFormulas(draft);
  const doc = draft.doc.value;
  const sizes = blocksOf(doc, "variable").filter(
    (it) => it.id === partId || !(it.variablePrivate || it.variableFormula),
  );
  const parts = [...sizes, ...doc.optionBlocks];
  const current = parts.find(({ id }) => id === partId) ?? parts[0];
  const extras = doc.optionBlocks.length ? EXTRAS : [];
  const Extra = extras.find(({ id }) => id === partId)?.Editor;
  const actions = (
    <>
      <Button icon={Ruler} onClick={() => askForVariable(draft, "options")}>
        Add a size or number
      </Button>
      <Button icon={Plus} onClick={() => askForOption(draft)}>
        Add an option
      </Button>
    </>
  );
  return (
    <>
      <PageHeading
        title="Options"
        lead="What shoppers pick and measure."
        actions={current && actions}
      />
      <BrokenFormulas formulas={customerFormulas} />
      {current ? (
        <div class="master-detail">
          <nav class="parts" aria-label="Options and sizes">
            {parts.map((part) => (
              <PartLink
                key={part.id}
                part={part}
                tab="options"
                isCurrent={part === current && !Extra}
              />
            ))}
            {extras.map(({ id, name, icon: Icon }) => (
              <Link
                key={id}
                class="row part-link"
                href={`${draft.path}/options/${id}`}
                isCurrent={id === partId}
              >
                <span class="part-icon" data-look="extra">
                  <Icon size={14} />
                </span>
                {name}
              </Link>
            ))}
          </nav>
          {Extra ? (
            <Extra />
          ) : (
            <PartCard
              key={current.id}
              part={current}
              siblings={isOption(current) ? doc.optionBlocks : sizes}
            >
              {isOption(current) ? (
                <OptionEditor option={current} />
              ) : (
                <BlockEditor block={current} />
              )}
            </PartCard>
          )}
        </div>
      ) : (
        <Empty
          icon={ListChecks}
          title="What can shoppers choose?"
          lead="Start with the sizes that they measure, such as a width, and the options that they pick, such as a fabric. Prices come next."
          actions={actions}
        />
      )}
    </>
  );
}
