/** A price table's Import and Export buttons, and importing by dropping a file. */
import { Download, Upload } from "lucide-preact";
import { useDraft } from "../draft/context";
import type { Table } from "../draft/types";
import { Button } from "../ui/buttons";
import { Menu } from "../ui/Menu";
import { attempt } from "../ui/toasts";
import { useFileDrop } from "./FilePicker";
import { askToImport } from "./ImportDialog";

/** A file dropped on the page goes into the table that is shown, or else makes one. */
export function useDroppedFile(table: Table | undefined): void {
  const draft = useDraft();
  useFileDrop((file) => {
    if (!document.querySelector("dialog")) askToImport(draft, table, file);
  });
}

export function FileButtons({ table }: { table: Table }) {
  const draft = useDraft();
  const download = (format: string) => () =>
    attempt(async () => {
      await draft.save();
      if (draft.status.value.is !== "saved")
        throw new Error("Some of your edits are not saved yet. Mend or undo them, then export.");
      const link = document.createElement("a");
      link.href = `/api/v1${draft.path}/pricing-blocks/${encodeURIComponent(table.id)}/export?format=${format}`;
      link.download = "";
      link.click();
    });
  return (
    <span class="table-files">
      <Button look="quiet" icon={Upload} onClick={() => askToImport(draft, table)}>
        Import
      </Button>
      <Menu
        label="Export"
        items={[
          { text: "Excel workbook", hint: "XLSX", run: download("xlsx") },
          { text: "Plain text", hint: "CSV", run: download("csv") },
        ]}
      >
        <Download size={16} /> Export
      </Menu>
    </span>
  );
}
