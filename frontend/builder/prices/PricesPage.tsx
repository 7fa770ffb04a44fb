/** A project's Prices page: its pricing blocks, and the editor of one. */
import { FileSpreadsheet, Plus, Table2 } from "lucide-preact";
import { BrokenFormulas, useCustomerFormulas } from "../customers/customer-formulas";
import { useDraft } from "../draft/context";
import { BLOCK_TYPES, typeOf } from "../draft/kinds";
import { PartCard } from "../editor/PartCard";
import { askToImport } from "../importing/ImportDialog";
import { useDroppedFile } from "../importing/TableFiles";
import { Empty, PageHeading } from "../ui/layout";
import { Menu } from "../ui/Menu";
import { BlockEditor } from "./BlockEditor";
import { Folders } from "./Folders";

export function PricesPage({ partId }: { partId?: string }) {
  const draft = useDraft();
  const customerFormulas = useCustomerFormulas(draft);
  const blocks = draft.doc.value.pricingBlocks;
  const current =
    blocks.find(({ id }) => id === partId) ?? blocks.find((it) => typeOf(it).isAmount);
  useDroppedFile(current?.type === "price-table" ? current : undefined);
  const items = Object.values(BLOCK_TYPES)
    .filter((type) => !(type.isSingle && blocks.some((it) => typeOf(it) === type)))
    .map(({ name, hint, icon, askToAdd }) => ({
      text: name,
      hint,
      icon,
      run: () => askToAdd(draft),
    }));
  const fromFile = {
    text: "Table from a file",
    hint: "A supplier’s spreadsheet, with its options and sizes",
    icon: FileSpreadsheet,
    run: () => askToImport(draft),
  };
  const menu = (
    <Menu label="Add a block" items={[...items, fromFile]}>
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
      <BrokenFormulas formulas={customerFormulas} />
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
          lead="Add a base price for a fixed amount, or a price table for prices by fabric or size. A table can also be made from a spreadsheet file."
          actions={menu}
        />
      )}
    </>
  );
}
