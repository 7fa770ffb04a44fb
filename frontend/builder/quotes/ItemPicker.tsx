/** The card where a product is configured and added to a new quote. */
import { Plus } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import type { Price } from "../../shared/api-types";
import type { ReadStorefrontReply } from "../../shared/openapi";
import type { Source } from "../../widget/source";
import { api, listAll, projectPath } from "../api";
import { newId, type Summary } from "../draft/types";
import { Configurator, signedInSource } from "../preview/Configurator";
import { Button } from "../ui/buttons";
import { type Choice, namedChoices } from "../ui/choices";
import { SelectField } from "../ui/fields";
import { Card } from "../ui/layout";
import { Loaded, useLoad } from "../ui/loading";
import type { FormItem } from "./quote-form";

interface Props {
  customerId: string;
  onAdd(item: FormItem): void;
}

export function ItemPicker({ likelyId, ...props }: Props & { likelyId?: string }) {
  const products = useLoad(() => listAll<Summary>("/projects", "projects"));
  const [picked, setPicked] = useState(
    new URLSearchParams(location.search).get("project") ?? likelyId,
  );
  return (
    <Card title="Add an item">
      <Loaded load={products}>
        {(all) => {
          const onSale = all.filter((it) => it.publishedVersion);
          const id = picked ?? onSale[0]?.id;
          if (!id) return <p class="hint">A product can be quoted once it is published.</p>;
          const choices = namedChoices(onSale);
          return (
            <>
              <SelectField label="Product" choices={choices} value={id} onChange={setPicked} />
              <Configuring key={id} id={id} {...props} />
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}

function Configuring({ id, customerId, onAdd }: Props & { id: string }) {
  const [taxRegion, setTaxRegion] = useState("");
  const [price, setPrice] = useState<Price | null>(null);
  const product = useLoad(() => api<ReadStorefrontReply>("GET", projectPath(id, "/storefront")));
  const buyer = useMemo(() => ({}), []);
  const context = { customerId: customerId || undefined, taxRegion: taxRegion || undefined };
  Object.assign(buyer, context);
  const source = useMemo(() => watchedSource(id, buyer, setPrice), []);
  const regions = product.value?.project.taxRegions ?? [];
  const add = ({ configuration, billing }: Price) =>
    onAdd({
      ...configuration,
      key: newId("item"),
      projectId: id,
      billingPeriod: billing?.key,
      taxRegion: context.taxRegion,
      label: "",
      quantity: "1",
    });
  return (
    <>
      {regions.length > 0 && (
        <SelectField
          label="Tax region"
          choices={[["", "Your own"], ...regions.map((it): Choice => [it, it])]}
          value={taxRegion}
          onChange={setTaxRegion}
        />
      )}
      <Configurator source={source} revision={JSON.stringify(context)} />
      <Button icon={Plus} look="primary" disabled={!price} onClick={() => price && add(price)}>
        Add to quote
      </Button>
    </>
  );
}

/** A data source that reports the latest price, or null while one is being fetched. */
function watchedSource(id: string, buyer: object, report: (price: Price | null) => void): Source {
  const source = signedInSource(projectPath(id));
  let latest: object;
  return {
    ...source,
    async price(body) {
      latest = body;
      report(null);
      const reply = await source.price({ ...body, ...buyer });
      if (body === latest && reply.success) report(reply);
      return reply;
    },
  };
}
