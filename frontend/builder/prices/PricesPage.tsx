import { Plus, Table2 } from "lucide-preact";
import { useDraft } from "../draft/context";
import { KINDS } from "../draft/kinds";
import { blocksOf } from "../draft/queries";
import { PartCard } from "../editor/PartCard";
import { Empty, PageHeading } from "../ui/layout";
import { Menu } from "../ui/Menu";
import { BlockEditor } from "./BlockEditor";
import { Folders } from "./Folders";
import {
  askForBasePrice,
  askForGroup,
  askForTable,
  askForUniquePrice,
  askForVariable,
} from "./new-blocks";

const ADDERS = [
  ["base-price", askForBasePrice],
  ["price-table", askForTable],
  ["unique-price", askForUniquePrice],
  ["variable", askForVariable],
  ["price-group", askForGroup],
] as const;

export function PricesPage({ partId }: { partId?: string }) {
  const draft = useDraft();
  const blocks = draft.doc.value.pricingBlocks;
  const current =
    blocks.find(({ id }) => id === partId) ?? blocks.find(({ type }) => type !== "variable");
  const hasBase = blocksOf(draft.doc.value, "base-price").length > 0;
  const items = ADDERS.map(
    ([kind, add]) =>
      !(kind === "base-price" && hasBase) && {
        ...KINDS[kind],
        text: KINDS[kind].name,
        run: () => add(draft),
      },
  );
  const menu = (
    <Menu label="Add a block" items={items}>
      <Plus size={16} /> Add a block
    </Menu>
  );
  return (
    <>
      <PageHeading
        title="Prices"
        lead="The blocks that your formula is built from."
        actions={current && menu}
      />
      {current ? (
        <div class="master-detail">
          <Folders current={current} />
          <PartCard
            key={current.id}
            part={current}
            siblings={blocks.filter(({ groupId }) => groupId === current.groupId)}
          >
            <BlockEditor block={current} />
          </PartCard>
        </div>
      ) : (
        <Empty
          icon={Table2}
          title="What does it cost?"
          lead="Add a base price for a fixed amount, or a price table for prices by fabric or size. You can paste a grid from a spreadsheet."
          actions={menu}
        />
      )}
    </>
  );
}
