/** A project's Audit page: price range, findings, price map, saved checks and impact. */
import type { Audit } from "../../shared/openapi";
import { useDraft } from "../draft/context";
import { insight } from "../preview/insight";
import { showCount } from "../text";
import { namedChoices } from "../ui/choices";
import { SelectField } from "../ui/fields";
import { Card, PageHeading } from "../ui/layout";
import { Checks } from "./Checks";
import { mayBeCost } from "./costs";
import { openExample } from "./examples";
import { Findings, sortFindings } from "./Findings";
import { HeatMap } from "./HeatMap";
import { ImpactOfDraft } from "./Impact";
import { Running, useAudit } from "./runs";

export function AuditPage() {
  const draft = useDraft();
  const run = useAudit(draft);
  const { publishedVersion, hasUnpublishedChanges } = draft.summary.value;
  const isBehind = !["saved", "saving"].includes(draft.status.value.is);
  const price = insight.value?.price;
  const hasOtherPrices = (price?.priceSelection?.candidates?.length ?? 0) > 1;
  return (
    <>
      <PageHeading
        title="Audit"
        lead="Tries what shoppers can choose, so that you meet a wrong price before they do."
      />
      {isBehind && <p class="notice warning">Changes that are not saved are not audited.</p>}
      {hasOtherPrices && (
        <p class="notice">
          An offer or a customer’s price applies in the preview and on the price map. The price
          range, the findings and the saved checks are about the product’s own prices.
        </p>
      )}
      <Running run={run} doing="Auditing">
        {(audit) => (
          <>
            <Overview audit={audit} />
            <Card title="Findings" actions={<CostPicker />}>
              <Findings audit={audit} />
            </Card>
            <HeatMap findings={sortFindings(audit, draft.doc.value).open} />
            <Card
              title="Saved checks"
              lead="Prices that must not change without your knowing. Offers and customers’ prices play no part."
            >
              <Checks checks={audit.checks} />
            </Card>
          </>
        )}
      </Running>
      <Card title="Impact" lead="What publishing the draft would do to prices, tax included.">
        {publishedVersion && hasUnpublishedChanges ? (
          <ImpactOfDraft draft={draft} />
        ) : (
          <p class="hint">
            {publishedVersion
              ? `The draft is the same as version ${publishedVersion}.`
              : "Once a version is published, the draft is compared with it here."}
          </p>
        )}
      </Card>
    </>
  );
}

function Overview({ audit }: { audit: Audit }) {
  const { taxEnabled, taxMode, taxLabel } = useDraft().saved.value.settings;
  const note = `${audit.exhaustive ? "" : " found"}${taxEnabled && taxMode === "exclusive" ? `, before ${taxLabel}` : ""}`;
  const ends = [
    ["Lowest price", audit.cheapest],
    ["Highest price", audit.dearest],
  ] as const;
  return (
    <section class="card stack" aria-label="What was tried">
      <dl class="audit-figures">
        <div>
          <dt>Combinations of options</dt>
          <dd>
            {audit.exhaustive ? "" : "At least "}
            {showCount(audit.configurations)}
          </dd>
        </div>
        {ends.map(([name, end]) => (
          <div key={name}>
            <dt>{name + note}</dt>
            <dd>
              {end ? (
                <button
                  type="button"
                  class="audit-link"
                  title="Show in the preview"
                  onClick={() => openExample(end)}
                >
                  {end.formatted}
                </button>
              ) : (
                "None"
              )}
            </dd>
          </div>
        ))}
      </dl>
      <p class={audit.exhaustive ? "hint" : "notice warning"}>{audit.coverage}</p>
    </section>
  );
}

function CostPicker() {
  const draft = useDraft();
  const { pricingBlocks, costBlockId = "" } = draft.doc.value;
  const { currency } = draft.saved.value.settings;
  const costs = pricingBlocks.filter(
    (it) => it.id === costBlockId || mayBeCost(it, pricingBlocks, currency),
  );
  return (
    <div class="label-beside">
      <SelectField
        label="Warn below the cost in"
        choices={namedChoices(costs, "No block")}
        value={costBlockId}
        onChange={(id) => draft.set({ costBlockId: id || undefined })}
      />
    </div>
  );
}
