/** The editor's side panel: the draft as shoppers see it, and how its price comes about. */
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Configuration } from "../../shared/api-types";
import type { Source } from "../../widget/source";
import { api } from "../api";
import { useExampleHost } from "../audit/examples";
import { PinCheck } from "../audit/PinCheck";
import { CompetingPrices } from "../customers/CompetingPrices";
import { Remarks } from "../customers/Remarks";
import { useDraft } from "../draft/context";
import type { Draft } from "../draft/Draft";
import { Link } from "../router";
import { Tabs } from "../ui/buttons";
import { answered, Configurator, signedInSource } from "./Configurator";
import { Curve } from "./Curve";
import { customerId, PriceAs, priceEntryChanges } from "./customer";
import { insight, type PreviewReply } from "./insight";
import { Waterfall } from "./Waterfall";

/** The preview's data source. It serves all customers, as a new one resets the configurator. */
function previewSource(draft: Draft): Source {
  let latest = 0;
  const price = async (chosen: object) => {
    const body = { ...chosen, customerId: customerId.peek() || undefined };
    latest += 1;
    const turn = latest;
    const reply = await api<PreviewReply>("POST", `${draft.path}/preview`, body);
    if (turn === latest)
      insight.value = { ...reply.insight, asked: body as object as Configuration };
    if (Number(reply.insight.revision) > Number(draft.summary.peek().revision)) draft.refresh();
    return reply.shopper;
  };
  return { ...signedInSource(draft.path, "draft"), price: (body) => answered(price(body)) };
}

export function Preview() {
  const draft = useDraft();
  const customer = customerId.value;
  const source = useMemo(() => previewSource(draft), [draft]);
  const [tab, setTab] = useState<"steps" | "curve">("steps");
  const isBehind = !["saved", "saving"].includes(draft.status.value.is);
  const { optionBlocks, pricingBlocks } = draft.saved.value;
  const isBare = !optionBlocks.length && !pricingBlocks.length;
  useEffect(
    () => () => {
      insight.value = null;
    },
    [],
  );
  return (
    <section class="preview" aria-label="Preview">
      <div class="row preview-bar">
        <h2 class="grow">Preview</h2>
        <span class={isBehind ? "badge changed" : "hint"}>
          {isBehind
            ? "Without unsaved changes"
            : `As ${customer ? "this customer" : "shoppers"} will see it`}
        </span>
        {!customer && <PinCheck />}
      </div>
      <div class="preview-shopper" ref={useExampleHost()}>
        <PriceAs />
        {isBare && (
          <p class="hint">The options and sizes that you add appear here, ready to try.</p>
        )}
        <Configurator
          source={source}
          revision={`${draft.summary.value.revision} ${priceEntryChanges.value} ${customer}`}
        />
      </div>
      <div class="preview-insight stack">
        <Tabs
          label="Behind the price"
          tabs={{ steps: "Breakdown", curve: "Plot" }}
          current={tab}
          onPick={setTab}
        />
        {tab === "steps" ? <Steps /> : <Curve />}
      </div>
    </section>
  );
}

function Steps() {
  const draft = useDraft();
  const { price, error, matchedRows = [], remarks } = insight.value ?? {};
  return (
    <>
      {error && (
        <p class="notice failed">{error.details.map((fault) => fault.message).join(" ")}</p>
      )}
      <Remarks remarks={remarks} />
      {price?.amounts && <Waterfall price={price} />}
      {price && !price.amounts && <p class="notice">This configuration is priced on request.</p>}
      {price && <CompetingPrices price={price} locale={draft.doc.value.settings.locale} />}
      {matchedRows.length > 0 && (
        <div>
          <h3>Rows that matched</h3>
          {matchedRows.map(({ blockId, blockName, keys }, index) => (
            <p key={index} class="hint">
              <Link href={`${draft.path}/prices/${encodeURIComponent(blockId)}`}>{blockName}</Link>{" "}
              {keys.join(", ")}
            </p>
          ))}
        </div>
      )}
    </>
  );
}
